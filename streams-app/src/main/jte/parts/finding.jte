@import static io.jobgate.finding.MessageText.printable
@param io.jobgate.v1.Finding finding
@param String key = ""
<div class="finding ${finding.getSeverity().equals("error") ? "error" : "warning"}">
  <div><code class="code">${printable(finding.getCode())}</code> @if(!key.isEmpty())<code>${printable(key)}</code> @endif<code class="muted">${printable(finding.getPath())}</code></div>
  <div>${printable(finding.getMessage())}</div>
  <div class="muted">Fix: ${printable(finding.getFix())}</div>
</div>
