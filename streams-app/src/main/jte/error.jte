@param io.jobgate.console.Chrome chrome
@param String view
@template.parts.layout(chrome = chrome, title = "That did not work", body = @`
  <h1>That did not work</h1>
  <p class="notice error" role="alert">${view}</p>
  <p><a href="${chrome.link("/")}">To the overview</a></p>
`)
