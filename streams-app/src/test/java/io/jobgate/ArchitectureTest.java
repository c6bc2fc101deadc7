package io.jobgate;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses APPLICATION =
      new ClassFileImporter().importPath("target/classes");

  @Test
  void shouldKeepKafkaOutOfTheCore() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..rules..", "..plan..", "..enrich..", "..ledger..", "..read..", "..gate..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "kafka..")
        .check(APPLICATION);
  }

  @Test
  void shouldHaveNoPackageCycles() {
    slices().matching("io.jobgate.(*)..").should().beFreeOfCycles().check(APPLICATION);
  }

  @Test
  void shouldHaveNoStaticVariables() {
    fields()
        .that()
        .areStatic()
        .and()
        .areDeclaredInClassesThat()
        .resideOutsideOfPackage("..stored..")
        .should()
        .beFinal()
        .check(APPLICATION);
  }
}
