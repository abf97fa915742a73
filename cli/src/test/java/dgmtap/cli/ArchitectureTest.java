package dgmtap.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The allowed direction of imports, in all modules. Which module may use which is held by their module-info. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dgmtap");

    /** Code that decides things. It is given events and their times, and asks others to act. */
    private static final String[] LOGIC = {
        "dgmtap.analysis..",
        "dgmtap.recognition..",
        "dgmtap.described.*",
        "dgmtap.dgmt..",
        "dgmtap.dominate..",
        "dgmtap.rtype..",
        "dgmtap.simple..",
        "dgmtap.proxy.*..",
        "dgmtap.replay..",
        "dgmtap.reference.dgmt.replay..",
        "dgmtap.reference.dgmt.peer..",
        "dgmtap.reference.dgmt.server..",
        "dgmtap.reference.dominate..",
        "dgmtap.reference.rtype.."
    };

    @Test
    void noPackagesFormACycle() {
        slices().matching("dgmtap.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dgmt", "dominate", "rtype"})
    void outsideItsOwnPackagesOnlyTheRegistryNamesAProtocol(String protocol) {
        String own = "dgmtap.." + protocol + "..";
        noClasses()
                .that()
                .resideOutsideOfPackages(own, "dgmtap.registry", "dgmtap.cli.protocols")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(own)
                .check(PRODUCT);
    }

    @Test
    void dataFlowsFromFilesTowardsResults() {
        requireOrder(
                "dgmtap.capture", "dgmtap.packet", "dgmtap.tcp", "dgmtap.analysis", "dgmtap.trace", "dgmtap.input");
    }

    @Test
    void dgmtsChecksReadStateAndStateCallsNoCheck() {
        requireOrder("dgmtap.dgmt.wire", "dgmtap.dgmt.state..", "dgmtap.dgmt.check..", "dgmtap.dgmt.inspect");
        requireOrder("dgmtap.dgmt.diagnosis..", "dgmtap.dgmt.check..");
    }

    @Test
    void nettyIsUsedOnlyWhereSocketsAre() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dgmtap.net", "dgmtap.proxy", "dgmtap.reference.host")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.netty..")
                .check(PRODUCT);
    }

    @Test
    void logicDoesNoInputOrOutputAndReadsNoClock() {
        noClasses()
                .that()
                .resideInAnyPackage(LOGIC)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.channels", "java.nio.file", "dgmtap.live")
                .orShould()
                .dependOnClassesThat()
                .haveNameMatching("java\\.net\\.\\w*Socket")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(PRODUCT);
    }

    /** A package may use those before it in the list, and none after it. */
    private static void requireOrder(String... packages) {
        for (int i = 0; i < packages.length - 1; i++) {
            noClasses()
                    .that()
                    .resideInAPackage(packages[i])
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(
                            List.of(packages).subList(i + 1, packages.length).toArray(String[]::new))
                    .check(PRODUCT);
        }
    }
}
