package io.jobgate.files;

import static io.jobgate.testing.Jobs.job;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.protobuf.TextFormat;
import io.jobgate.check.Verdict;
import io.jobgate.codec.Json;
import io.jobgate.finding.Policy;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.SolveRequest;
import io.jobgate.testing.Plans;
import io.jobgate.testing.Verdicts;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class JobFileTest {
  private static final List<Job> JOBS =
      List.of(job("a").proto(), job("München 🚚").pickup().proto(), job("c").proto());
  private static final Model MODEL =
      Plans.model("'dimensions':" + Plans.DIMENSIONS, Plans.locations("shop", "depot")).toBuilder()
          .addAllJobs(JOBS)
          .build();
  private static final SolveRequest REQUEST = SolveRequest.newBuilder().setModel(MODEL).build();

  private final List<ModelFile> models = new ArrayList<>();

  private List<FileEntry> read(InputStream in) throws IOException {
    List<FileEntry> entries = new ArrayList<>();
    JobFile.read(
        in,
        Policy.DEFAULT,
        new JobFile.Visitor() {
          @Override
          public void model(ModelFile model) {
            models.add(model);
          }

          @Override
          public void job(FileEntry job) {
            entries.add(job);
          }
        });
    return entries;
  }

  private List<FileEntry> read(byte[] file) throws IOException {
    return read(new ByteArrayInputStream(file));
  }

  /** Each entry as "line id", or as "line CODE" if it is refused. */
  private List<String> outline(byte[] file) throws IOException {
    return read(file).stream()
        .map(
            entry -> {
              Verdict verdict =
                  entry.problem() == null
                      ? Verdicts.of(entry.value())
                      : new Verdict.Rejected(entry.problem());
              return entry.number()
                  + " "
                  + (verdict instanceof Verdict.Accepted accepted
                      ? accepted.validated().getJob().getId()
                      : verdict.report().errorCodes().get(0));
            })
        .toList();
  }

  private static byte[] gzip(byte[] content) throws IOException {
    var zipped = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(zipped)) {
      out.write(content);
    }
    return zipped.toByteArray();
  }

  private static byte[] delimited() throws IOException {
    var out = new ByteArrayOutputStream();
    for (Job job : JOBS) {
      job.writeDelimitedTo(out);
    }
    return out.toByteArray();
  }

  static List<Arguments> layouts() throws IOException {
    List<String> compact = JOBS.stream().map(job -> Json.line(Json.message(job))).toList();
    List<String> pretty = JOBS.stream().map(Json::pretty).toList();
    Map<String, String> texts =
        Map.of(
            "lines", "\n" + String.join("\n\n", compact) + "\n",
            "commented lines", "/* from jobs/*.json */\n" + String.join(" // next\n", compact),
            "pretty", String.join("\n", pretty),
            "pretty, unindented",
                String.join("", pretty).replaceAll("\n +", "\n").replace("[{", "[\n{"),
            "array", "[null," + String.join(",", compact) + "]",
            "pretty array", "[ # all\n" + String.join(",\n", pretty).indent(2) + ",]\n",
            "JSON model", Json.pretty(MODEL),
            "JSON request", Json.pretty(REQUEST),
            "text model", TextFormat.printer().printToString(MODEL),
            "text request", TextFormat.printer().printToString(REQUEST));
    Map<String, byte[]> files =
        new TreeMap<>(
            Map.of(
                "delimited",
                delimited(),
                "binary model",
                MODEL.toByteArray(),
                "binary request",
                REQUEST.toByteArray()));
    texts.forEach(
        (name, text) -> {
          files.put(name, text.getBytes(UTF_8));
          files.put(
              name + ", from Notepad", ("\ufeff" + text.replace("\n", "\r\n")).getBytes(UTF_8));
          files.put(
              name + ", from PowerShell",
              ("\ufeff" + text.replace("\n", "\r\n")).getBytes(UTF_16LE));
          files.put(name + ", unmarked UTF-16", text.getBytes(UTF_16BE));
        });
    List<Arguments> layouts = new ArrayList<>();
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      layouts.add(arguments(file.getKey(), file.getValue()));
      layouts.add(arguments(file.getKey() + ", gzipped", gzip(file.getValue())));
    }
    return layouts;
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("layouts")
  void shouldReadTheSameJobs(String layout, byte[] file) throws IOException {
    assertThat(read(file))
        .extracting(entry -> Verdicts.validated(Verdicts.of(entry.value())).getJob())
        .isEqualTo(JOBS);
    assertThat(models)
        .extracting(ModelFile::model)
        .isEqualTo(
            layout.contains("model") || layout.contains("request")
                ? List.of(MODEL.toBuilder().clearJobs().build())
                : List.of());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "garbage",
        "[INFO] exported",
        "{\"id\": \"cut",
        "{\"id\": \"x\", \"a\": [",
        "{\"id\": \"x\",",
        "{\"id\":",
        "{",
        "{\"id\": \"x\"}}",
        "/* never closed",
        "\0\0\0",
        "{\"id\": \"x\"}, \"penalty\": 1}"
      })
  void shouldNotLetABadLineHideTheOthers(String bad) throws IOException {
    assertThat(outline((bad + "\n" + job("a") + "\n" + bad + "\n" + job("b")).getBytes(UTF_8)))
        .containsExactly("1 UNREADABLE", "2 a", "3 UNREADABLE", "4 b");
  }

  @Test
  void shouldFindTheNextPrettyJobAfterOneWithoutItsBrace() throws IOException {
    String broken = Json.pretty(JOBS.get(0)).replaceFirst("}$", "");

    assertThat(outline((broken + Json.pretty(JOBS.get(2))).getBytes(UTF_8)))
        .containsExactly("1 UNREADABLE", broken.lines().count() + 1 + " c");
  }

  @Test
  void shouldRejectAStrayRowThatLooksLikeAModel() throws IOException {
    assertThat(outline((job("a") + "\n{\"vehicles\": [1]}\n" + job("b")).getBytes(UTF_8)))
        .containsExactly("1 a", "2 UNKNOWN_FIELD", "3 b");
  }

  @Test
  void shouldSayThatAFileIsCutShort() throws IOException {
    byte[] zipped = gzip((job("a") + "\n").getBytes(UTF_8));

    assertThat(outline(("[" + job("a") + ",").getBytes(UTF_8)))
        .containsExactly("1 a", "1 UNREADABLE");
    assertThat(outline(Arrays.copyOf(zipped, zipped.length - 4)))
        .containsExactly("1 a", "2 UNREADABLE");
    assertThat(outline(Arrays.copyOf(delimited(), delimited().length - 4)))
        .endsWith("3 UNREADABLE");
  }

  @Test
  void shouldNotMergeBinaryJobsThatWereConcatenated() throws IOException {
    assertThat(outline(JOBS.get(0).toByteString().concat(JOBS.get(2).toByteString()).toByteArray()))
        .containsExactly("0 UNREADABLE");
  }

  @Test
  void shouldGoOnAfterAnOversizedLine() throws IOException {
    assertThat(outline((job("x".repeat(2_000_000)) + "\n" + job("b")).getBytes(UTF_8)))
        .containsExactly("1 TOO_LARGE", "2 b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"id\": \"a", "{ ", "{[", "[ ", "id: \"a", "\0"})
  void shouldGiveUpOnAnEntryThatNeverEnds(String start) throws IOException {
    InputStream endless =
        new InputStream() {
          private int read;

          @Override
          public int read() {

            return start.charAt(Math.min(read++, start.length() - 1));
          }

          @Override
          public int read(byte[] target, int offset, int length) {
            assertThat(read).isLessThan(100_000_000);
            for (int i = 0; i < length; i++) {
              target[offset + i] = (byte) read();
            }
            return length;
          }
        };

    assertThat(read(endless))
        .extracting(entry -> entry.problem().errorCodes())
        .containsExactly(List.of("TOO_LARGE"));
  }
}
