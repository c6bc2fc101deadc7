@param io.jobgate.console.PageLayout layout
@param String view
@template.parts.layout(layout = layout, title = "That did not work", body = @`
  <h1>That did not work</h1>
  <p class="notice error" role="alert">${view}</p>
  <p><a href="${layout.link("/")}">To the overview</a></p>
`)
