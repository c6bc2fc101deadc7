@param java.time.Instant at
<time datetime="${at.toString()}" title="${at.toString()}">${io.jobgate.console.PageLayout.ago(at)}</time>
