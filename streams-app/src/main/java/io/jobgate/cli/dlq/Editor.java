package io.jobgate.cli.dlq;

import static io.jobgate.finding.MessageText.quote;

import io.jobgate.cli.output.Terminal;
import io.jobgate.codec.PayloadText;
import io.jobgate.codec.Texts;
import io.jobgate.finding.Failure;
import io.jobgate.host.Directory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Lets the user change a payload in their editor. */
final class Editor {
  private Editor() {}

  static byte[] edit(PayloadText payload, Terminal terminal) {
    String editor =
        Stream.of("EDITOR", "VISUAL")
            .map(terminal.environment()::get)
            .filter(name -> name != null && !name.isBlank())
            .findFirst()
            .orElse("vi");
    try (Directory directory = Directory.temporary("edit")) {
      Path file =
          Files.writeString(
              directory.path().resolve(payload.editable().startsWith("{") ? "job.json" : "job.txt"),
              payload.editable() + "\n");
      // Through the shell, as git does, so that the variable may hold arguments.
      var command = new ProcessBuilder("sh", "-c", editor + " \"$1\"", "sh", file.toString());
      Process process =
          (terminal.interactive()
                  ? command.inheritIO()
                  : command
                      .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                      .redirectError(ProcessBuilder.Redirect.INHERIT))
              .start();
      // Without a terminal, an editor that wants keys must see the end of its input and give up.
      process.getOutputStream().close();
      int status = process.waitFor();
      if (status != 0) {
        throw new Failure(
            "the editor " + quote(editor) + " exited with " + status + ", so nothing was replayed");
      }
      byte[] edited = Files.readAllBytes(file);
      String text = Texts.decode(edited);
      if (text.isBlank() || !payload.isChangedIn(text)) {
        throw new Failure(
            "the payload is "
                + (text.isBlank() ? "empty" : "unchanged")
                + ", so nothing was replayed");
      }
      return edited;
    } catch (IOException e) {
      throw Failure.of("run", editor, e);
    } catch (InterruptedException e) {
      throw Failure.interrupted(e);
    }
  }
}
