package io.jobgate.console;

import static io.jobgate.testing.Jobs.job;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.testing.Jobs;
import io.jobgate.testing.Kafka;
import io.jobgate.testing.Plans;
import io.jobgate.testing.Prerequisites;
import io.jobgate.testing.TestPlan;
import io.jobgate.testing.Waiting;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

@ExtendWith(Kafka.class)
class BrowserIT {
  private ChromeDriver browser;

  @BeforeEach
  void openBrowser() {
    var options =
        new ChromeOptions()
            .setBinary(Prerequisites.program("chromium").toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1280,900");
    // Chromium does not start as root with its sandbox on.
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Prerequisites.program("chromedriver").toFile())
                .build(),
            options);
    browser.manage().timeouts().implicitlyWait(Duration.ofSeconds(30));
  }

  @AfterEach
  void closeBrowser() {
    if (browser != null) {
      browser.quit();
    }
  }

  private WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  private void awaitText(String selector, String text) {
    Waiting.await()
        .ignoreExceptions()
        .untilAsserted(() -> assertThat(find(selector).getText()).contains(text));
  }

  private void retype(String from, String to) {
    WebElement editor = find("#payload");
    String text = editor.getDomProperty("value");
    editor.clear();
    editor.sendKeys(text.replace(from, to));
  }

  @Test
  void shouldGoFromTheOverviewToAPublishedJob(TestPlan plan) {
    String url = plan.startConsole();
    plan.load(
        "'dimensions':" + Plans.DIMENSIONS,
        Plans.vehicles(Plans.vehicle("day", 1, Plans.shift(480, 1020)), Plans.vehicle("night", 1)));
    plan.send(job("late").dropoff(Jobs.windows(Jobs.window(1380, 60))));
    TestPlan.awaitLettersInConsole(url, "open", 1);

    browser.get(url);
    browser.findElement(By.linkText("WINDOW_REVERSED")).sendKeys(Keys.ENTER);
    find("a.letter").sendKeys(Keys.ENTER);
    awaitText("mark", "1380");
    retype("60.0", "70");
    find("button.primary").sendKeys(Keys.ENTER);
    awaitText("#checked", "after its end at 70");
    assertThat(plan.records(plan.topics.raw())).hasSize(1);
    retype("70", "1500");
    find("button[value=check]").sendKeys(Keys.ENTER);
    awaitText("#checked", "would now pass");
    find("button.primary").sendKeys(Keys.ENTER);

    // The page reloads itself until the outcome is known.
    awaitText("#state", "resolved");
    find("#job").sendKeys(Keys.ENTER);
    awaitText("#state", "published");
    assertThat(find("main").getText()).contains("23:00 to 25:00", "night");
    assertThat(browser.findElements(By.cssSelector(".calendar .visit"))).hasSize(10);
    assertThat(plan.awaitValidated(1)).containsExactly("+late");
  }

  @Test
  void shouldReplayAndThenDismissAWholeGroup(TestPlan plan) {
    String url = plan.startConsole();
    plan.send(IntStream.range(0, 60).mapToObj(i -> job("j" + i).with("penalty", "0")).toArray());
    TestPlan.awaitLettersInConsole(url, "open", 60);

    browser.get(url + "/letters");
    find("a[rel=next]").click();
    awaitText("nav[aria-label=Pages]", "Page 2 of 2");
    assertThat(browser.findElements(By.cssSelector("a.letter"))).hasSize(10);
    find("a.button").click();
    awaitText("h2", "0 would now pass, and 60 would not");
    find("button[value=replay]").click();
    awaitText("h1", "Replayed 60 letters");
    plan.awaitLetters(120);
    browser.get(url + "/letters/group");
    find("input[name=reason]").sendKeys("tests", Keys.ENTER);

    awaitText("h1", "Dismissed 60 letters");
    assertThat(plan.run("dlq", "summary").out())
        .contains("0 open, 0 held, 60 replayed, 60 dismissed");
  }

  @Test
  void shouldKeepMarkupAsText(TestPlan plan) {
    String markup = "</textarea></title><u id=x>";
    String url = plan.startConsole();
    plan.load(Plans.locations("shop"));
    plan.send(job(markup).at(markup));
    plan.awaitLetters(1);
    plan.send(job("b").with(markup, "1"));
    String second = "0-" + plan.awaitLetters(2).get(1).offset();
    plan.run("dlq", "dismiss", "0-0", "--reason", markup).succeeded();
    TestPlan.awaitLettersInConsole(url, "dismissed", 1);
    TestPlan.awaitLettersInConsole(url, "open", 1);
    String encoded = URLEncoder.encode(markup, UTF_8);

    for (String page :
        List.of(
            "/",
            "/letters?state=all&job=" + encoded,
            "/letters/0-0",
            "/letters/" + second,
            "/letters/group",
            "/held",
            "/held?for=location/" + encoded,
            "/job?id=" + encoded,
            "/letters?state=" + encoded)) {
      browser.get(url + page);
      assertThat(find("main").getText()).as(page).contains(markup);
      assertThat(browser.executeScript("return document.getElementById('x')")).as(page).isNull();
    }
    browser.get(url + "/check");
    find("#payload").sendKeys(job(markup).at(markup).toString(), Keys.TAB, Keys.ENTER);
    awaitText("#state", "held");
    assertThat(browser.executeScript("return document.getElementById('x')")).isNull();
  }
}
