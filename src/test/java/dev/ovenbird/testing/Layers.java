package dev.ovenbird.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Holds the packages directly below one parent to a direction. */
public final class Layers {

  /** The product's classes, without the tests. */
  public static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.ovenbird");

  private Layers() {}

  /**
   * Fails unless each package imports only from the rows below its own, and the rows name exactly
   * the packages that there are.
   *
   * @param rows from the top down, each with names separated by spaces; "." is the parent itself
   */
  public static void check(String parent, String... rows) {
    Map<String, Integer> rowOf = new HashMap<>();
    for (int row = 0; row < rows.length; row++) {
      for (String name : rows[row].split(" ", -1)) {
        rowOf.put(name, row);
      }
    }
    Set<String> found = new TreeSet<>();
    SOURCE.forEach(type -> childOf(parent, type).ifPresent(found::add));
    assertThat(found).containsExactlyInAnyOrderElementsOf(rowOf.keySet());

    List<String> wrongWay = new ArrayList<>();
    for (JavaClass type : SOURCE) {
      Optional<String> from = childOf(parent, type);
      for (Dependency dependency : type.getDirectDependenciesFromSelf()) {
        Optional<String> to = childOf(parent, dependency.getTargetClass().getBaseComponentType());
        if (from.isPresent()
            && to.isPresent()
            && !from.equals(to)
            && rowOf.get(to.get()) <= rowOf.get(from.get())) {
          wrongWay.add(dependency.getDescription());
        }
      }
    }
    assertThat(wrongWay).isEmpty();
  }

  private static Optional<String> childOf(String parent, JavaClass type) {
    String name = type.getPackageName();
    if (name.equals(parent)) {
      return Optional.of(".");
    }
    return name.startsWith(parent + ".")
        ? Optional.of(name.substring(parent.length() + 1).split("\\.", -1)[0])
        : Optional.empty();
  }
}
