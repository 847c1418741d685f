package dev.ovenbird;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

  /** From the top down. A package may import only those in the rows below its own. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("cli"),
          List.of("embedded", "ops", "sim", "files"),
          List.of("stream"),
          List.of("registry", "events"),
          List.of("line"),
          List.of("solver"),
          List.of("model", "text"));

  private static final String[] CORE = packages("model", "solver", "line", "sim");

  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.ovenbird");

  private static String[] packages(String... names) {
    return Arrays.stream(names).map(name -> "dev.ovenbird." + name + "..").toArray(String[]::new);
  }

  @Test
  void importsPointOneWay() {
    String[] known = LAYERS.stream().flatMap(List::stream).toArray(String[]::new);
    classes().should().resideInAnyPackage(packages(known)).check(SOURCE);
    for (int row = 1; row < LAYERS.size(); row++) {
      for (String name : LAYERS.get(row)) {
        String[] notBelow =
            LAYERS.subList(0, row + 1).stream()
                .flatMap(List::stream)
                .filter(other -> !other.equals(name))
                .toArray(String[]::new);
        noClasses()
            .that()
            .resideInAnyPackage(packages(name))
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(packages(notBelow))
            .check(SOURCE);
      }
    }
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("dev.ovenbird.(**)").should().beFreeOfCycles().check(SOURCE);
  }

  @Test
  void theCoreNeedsOnlyTheJdk() {
    classes()
        .that()
        .resideInAnyPackage(CORE)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("", "java..", "org.jspecify..", "dev.ovenbird..")
        .check(SOURCE);
  }

  @Test
  void theCoreReadsNoClock() {
    Set<String> clocks = Set.of("currentTimeMillis", "nanoTime", "now", "system", "systemUTC");
    noClasses()
        .that()
        .resideInAnyPackage(CORE)
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "it reads a clock",
                (JavaMethodCall call) ->
                    call.getTargetOwner().getPackageName().startsWith("java.")
                        && clocks.contains(call.getName())))
        .check(SOURCE);
  }

  /** NullAway passes over a package without the mark. */
  @Test
  void everyWrittenPackageIsNullMarked() {
    assertThat(SOURCE.stream().map(type -> type.getPackage()).distinct())
        .filteredOn(each -> !each.getName().equals("dev.ovenbird.events"))
        .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
  }
}
