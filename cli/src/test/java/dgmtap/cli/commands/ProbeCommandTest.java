package dgmtap.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.cli.console.Printer;
import dgmtap.cli.output.ProbeReport;
import dgmtap.cli.output.ReportFormat;
import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.Run;
import dgmtap.cli.testing.ServerDatabase;
import dgmtap.probe.CaseLabel;
import dgmtap.probe.CaseResult;
import dgmtap.probe.Outcome;
import dgmtap.reference.dgmt.probe.DgmtProbeSuite;
import java.io.IOException;
import java.io.StringWriter;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProbeCommandTest {
    private static final List<CaseLabel> CASES = new DgmtProbeSuite(null, false).serverCases();

    @Test
    void aServerIsProbedInEveryFormatAndTheRunIsRecorded(@TempDir Path folder) throws Exception {
        Path recording = folder.resolve("probe.pcapng");
        try (BackgroundCommand server =
                new BackgroundCommand("server", "--listen", 0, "--db", ServerDatabase.createIn(folder))) {
            String port = server.await("listening on 127.0.0.1:(\\d+)");

            Run text = Run.of(
                    "probe",
                    "server",
                    port,
                    "--only",
                    "hello-*,user-success",
                    "--skip",
                    "hello-first",
                    "-w",
                    recording);
            assertThat(text.out()).contains("3.1 Hello", "passed   hello-wrong-version", "3 cases: 3 passed");
            assertThat(text.status()).isZero();
            assertThat(Run.of("read", recording).out()).contains("WRONG_PROTOCOL_VERSION", "USER_CREATION");
            assertThat(Run.of(
                                    "probe",
                                    "server",
                                    port,
                                    "--only",
                                    "hello-success",
                                    "--revision",
                                    "1.1.0.0",
                                    "--format",
                                    "json")
                            .json()
                            .toString())
                    .contains("\"revision\":\"1.1.0.0\"", "\"outcome\":\"passed\"");
            assertThat(Run.of("probe", "server", port, "--only", "hello-success", "--format", "junit")
                            .out())
                    .contains("tests=\"1\" failures=\"0\"", "name=\"hello-success\"");
        }
    }

    @Test
    void aFailureShowsWhatWasSentExpectedAndFound() {
        StringWriter text = new StringWriter();
        ProbeReport report = new ProbeReport(new Printer(text, false, 100), ReportFormat.TEXT);

        report.add(new CaseResult(
                CASES.get(0),
                Outcome.FAILED,
                "this",
                "\033that",
                List.of(new CaseResult.Step("client 1 sends LOGIN", Bytes.EMPTY))));

        assertThat(report.finish("server", Optional.empty())).isEqualTo(1);
        assertThat(text.toString())
                .containsSubsequence("FAILED", "client 1 sends LOGIN", "expected this", "found \\x1bthat", "1 failed");
    }

    @Test
    void afterACrashItSaysHowToGoOn() {
        StringWriter text = new StringWriter();
        ProbeReport report = new ProbeReport(new Printer(text, false, 100), ReportFormat.TEXT);
        report.add(new CaseResult(CASES.get(0), Outcome.CRASHED, "", "", List.of()));
        report.add(new CaseResult(CASES.get(1), Outcome.NOT_RUN, "", "", List.of()));
        report.finish("server", Optional.empty());

        assertThat(text.toString()).contains("add --from hello-wrong-version");
        assertThat(Run.of("probe", "server", "--list", "--from", "hello-wrong-version")
                        .out())
                .contains("hello-wrong-version", "login-success")
                .doesNotContain("hello-success");
    }

    @Test
    void itListsWarnsAndNamesMistakes() throws IOException {
        assertThat(Run.of("probe", "server", "--list").out()).contains("keep-alive-holds", "(slow)");
        assertThat(Run.of("probe", "server", "--help").out().replaceAll("\\s+", " "))
                .contains("creates accounts", "may crash");
        assertThat(Run.of("probe", "peer", "--only", "playz").err()).contains("did you mean plays?");
        try (Socket closed = Run.closedPort()) {
            Run run = Run.of("probe", "server", closed.getLocalPort());
            assertThat(run.err()).contains("cannot probe", "connection refused");
            assertThat(run.status()).isEqualTo(2);
        }
    }
}
