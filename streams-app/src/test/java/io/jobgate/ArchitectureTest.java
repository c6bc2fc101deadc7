package io.jobgate;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final Pattern TEST_CLASSES =
      Pattern.compile(".*(/test(-classes)?/io/|-tests\\.jar).*");
  private static final JavaClasses APPLICATION =
      new ClassFileImporter()
          .withImportOption(location -> !location.matches(TEST_CLASSES))
          .importPackages("io.jobgate");

  @Test
  void shouldKeepKafkaOutOfTheCore() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "io.jobgate",
            "..finding..",
            "..codec..",
            "..files..",
            "..plan..",
            "..rules..",
            "..enrich..",
            "..check..",
            "..ledger..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "kafka..", "org.rocksdb..")
        .check(APPLICATION);
  }

  @Test
  void shouldHaveNoPackageCycles() {
    slices().matching("io.jobgate.(*)..").should().beFreeOfCycles().check(APPLICATION);
    slices().matching("io.(**)").should().beFreeOfCycles().check(APPLICATION);
  }

  @Test
  void shouldHaveNoStaticVariables() {
    fields()
        .that()
        .areStatic()
        .and()
        .areDeclaredInClassesThat()
        .resideOutsideOfPackages("..stored..", "..ndd..", "..v1..", "..annotated..")
        .should()
        .beFinal()
        .check(APPLICATION);
  }
}
