package io.pagegate;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.pagegate");
    private static final String PURE = "problem event http document query snapshot engine format dialect route";
    private static final Map<String, String> MAY_USE = Map.ofEntries(
            Map.entry("problem", ""),
            Map.entry("event", ""),
            Map.entry("http", ""),
            Map.entry("document", ""),
            Map.entry("query", "problem"),
            Map.entry("snapshot", "query problem document"),
            Map.entry("engine", "query snapshot problem"),
            Map.entry("format", "query http problem document"),
            Map.entry("dialect", PURE.replace(" route", "")),
            Map.entry("route", PURE),
            Map.entry("config", PURE),
            Map.entry("cache", PURE),
            Map.entry("upstream", PURE + " cache"),
            Map.entry("cluster", PURE + " cache"),
            Map.entry("listing", PURE + " cache upstream"),
            Map.entry("telemetry", "event"),
            Map.entry("server", PURE + " config cache upstream cluster listing telemetry"),
            Map.entry("probe", "http"),
            Map.entry("conformance", "format query http document probe"),
            Map.entry("demo", PURE),
            Map.entry("adopt", PURE + " probe"));

    @Test
    void eachPackageUsesOnlyThoseThatItMay() {
        Set<String> packages = PRODUCT.stream()
                .map(type -> type.getPackageName().substring("io.pagegate.".length()))
                .collect(Collectors.toSet());
        assertThat(packages)
                .filteredOn(name -> !name.equals("cli"))
                .containsExactlyInAnyOrderElementsOf(MAY_USE.keySet());
        MAY_USE.forEach((name, allowed) -> {
            List<String> usable = List.of((allowed + " " + name).split(" ", -1));
            noClasses()
                    .that()
                    .resideInAPackage("io.pagegate." + name)
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(qualified(packages.stream().filter(other -> !usable.contains(other))))
                    .check(PRODUCT);
        });
        slices().matching("io.pagegate.(*)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void purePackagesHaveNoSocketsThreadsOrClock() {
        noClasses()
                .that()
                .resideInAnyPackage(qualified(Stream.of(PURE.split(" ", -1))))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.vertx..", "java.net", "java.util.concurrent")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(PRODUCT);
    }

    private static String[] qualified(Stream<String> names) {
        return names.map(name -> "io.pagegate." + name).toArray(String[]::new);
    }
}
