@import io.jobgate.console.Chrome
@param Chrome chrome
@param String title
@param gg.jte.Content body
@param boolean reload = false
<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  @if(reload)<meta http-equiv="refresh" content="1">@endif
  <title>${title} · jobgate</title>
  <link rel="icon" href="/icon.svg">
  <link rel="stylesheet" href="/console.css">
</head>
<body>
<a class="skip" href="#main">Skip to content</a>
<header>
  <a class="brand" href="${chrome.link("/")}"><img src="/icon.svg" alt="" width="22" height="22">jobgate</a>
  <nav aria-label="Sections">
    <a href="${chrome.link("/")}" aria-current="${chrome.current("/")}">Overview</a>
    <a href="${chrome.link("/letters")}" aria-current="${chrome.current("/letters")}">Letters</a>
    <a href="${chrome.link("/held")}" aria-current="${chrome.current("/held")}">Held jobs</a>
    <a href="${chrome.link("/check")}" aria-current="${chrome.current("/check")}">Check a job</a>
  </nav>
  @if(!chrome.path().equals("/"))
    <nav aria-label="Plans" class="plans">
      <span class="muted">Plan</span>
      @for(String plan : chrome.plans())
        <a href="${Chrome.linkIn(plan, "/letters")}" aria-current="${plan.equals(chrome.plan()) ? "true" : "false"}">${plan}</a>
      @endfor
    </nav>
  @endif
  <form action="/job" role="search">
    <input type="hidden" name="plan" value="${chrome.plan()}">
    <input type="search" name="id" aria-label="Job id" placeholder="Find a job in ${chrome.plan()}" required>
  </form>
</header>
<main id="main">
  @if(chrome.obstacle() != null)<p class="notice error" role="alert">This instance is not ready: ${chrome.obstacle()}.</p>@endif
  @if(chrome.caveat() != null)<p class="notice warning">${chrome.caveat()}</p>@endif
  ${body}
</main>
</body>
</html>
