@param io.jobgate.console.PageLayout layout
@param io.jobgate.console.JobPages.CheckView view
!{var verdict = view.verdict();}
@template.parts.layout(layout = layout, title = "Check a job", body = @`
  <h1>Check a job @if(verdict != null)<span id="state" role="status" class="badge ${verdict.status()}">${verdict.status()}</span>@endif</h1>
  <p class="muted">The verdict that plan ${layout.plan()} would give now. Nothing is published. Programs get the same from <code>POST /api/check</code>.</p>
  <div class="columns">
    <form class="card" method="post" action="${layout.link("/check")}">
      <h2><label for="payload">A job, in JSON or protobuf text</label></h2>
      <textarea id="payload" name="payload" rows="14" spellcheck="false" required autofocus="${verdict == null}">${view.text()}</textarea>
      <div class="bar start"><button class="primary">Check</button></div>
    </form>
    @if(verdict != null && !verdict.report().findings().isEmpty())
      <section class="card"><h2>Findings</h2>@template.parts.payload(lines = view.lines())</section>
    @endif
  </div>
  @if(view.picture() != null)@template.parts.picture(picture = view.picture())@endif
`)
