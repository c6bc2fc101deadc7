@param java.time.Instant at
<time datetime="${at.toString()}" title="${at.toString()}">${io.jobgate.console.Chrome.ago(at)}</time>
