import io.jobgate.JobValidator;
import io.jobgate.RuleLevel;
import io.jobgate.Validation;
import java.nio.file.Files;
import java.nio.file.Path;

/** A user's program, which LibraryIT compiles against nothing but the library's jars. */
public class Embedder {
  public static void main(String[] args) throws Exception {
    JobValidator validator = JobValidator.builder().rule("PENALTY_LOW", RuleLevel.ERROR).build();
    for (String line : Files.readAllLines(Path.of(args[0]))) {
      Validation result = validator.validate(line.getBytes("UTF-8"));
      System.out.println(
          result.isAccepted()
              ? result.validated().orElseThrow().getKind()
              : result.findings().get(0).getCode());
    }
  }
}
