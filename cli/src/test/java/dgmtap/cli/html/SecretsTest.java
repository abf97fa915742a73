package dgmtap.cli.html;

import static dgmtap.cli.html.Captures.dgmt;
import static dgmtap.cli.html.Captures.hex;
import static dgmtap.cli.html.Captures.sized;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each conversation has a finding in or near a message with a secret. */
class SecretsTest {
    private static final String SECRET = "zqxjzqxjzqxj";
    private static final String HELLO = dgmt(0x00, hex("01020003"));
    private static final String CONNECT = sized(2, "MQTT") + hex("04 c2 003c") + sized(2, "id");
    private static final String UPGRADE = "Host: a\r\nSec-WebSocket-Key: a\r\n\r\n";
    private static final String SWITCHING = "<HTTP/1.1 101 OK\r\nSec-WebSocket-Accept: a\r\n\r\n";
    private static final String STARTUP = hex("00000010 00030000") + "user\0a\0\0";

    @TempDir
    Path folder;

    record Case(String name, String protocol, String... turns) {
        @Override
        public String toString() {
            return protocol + ": " + name;
        }
    }

    static Stream<Case> cases() {
        String login = sized(1, "alice") + sized(2, SECRET);
        String credentials = sized(2, "alice") + sized(2, SECRET);
        return Stream.of(
                new Case("a login in the clear", "dgmt", HELLO, dgmt(0x02, login + "!")),
                new Case(
                        "a login of 1.1 from the wrong side",
                        "dgmt",
                        dgmt(0x00, hex("01010000")),
                        "<" + dgmt(0x02, login)),
                new Case("a name that takes in the password", "dgmt", HELLO, dgmt(0x02, sized(1, "alice" + SECRET))),
                new Case("no sizes", "dgmt", HELLO, dgmt(0x02, "alice" + SECRET)),
                new Case("an unknown type", "dgmt", HELLO, dgmt(0x7e, login)),
                new Case(
                        "a reserved flag",
                        "mqtt",
                        hex("10") + sized(1, CONNECT.replace('\u00c2', '\u00c3') + credentials)),
                new Case(
                        "a flag is not set",
                        "mqtt",
                        hex("10") + sized(1, CONNECT.replace('\u00c2', '\u0002') + credentials)),
                new Case("a wrong name", "mqtt", hex("10") + sized(1, CONNECT.replace("MQTT", "MQXX") + credentials)),
                new Case("a short length", "mqtt", hex("10 17") + CONNECT + credentials + "x".repeat(120)),
                new Case("AUTH", "redis", "*2\r\n$4\r\nAuth\r\n$12\r\n" + SECRET + "\r\n", "<?\r\n"),
                new Case("AUTH with a wrong end", "redis", "*2\r\n$4\r\nAUTH\r\n$2\r\n" + SECRET + "\r\n"),
                new Case("inline HELLO", "redis", "HELLO 3 AUTH a " + SECRET + "\r\n", "<?\r\n"),
                new Case(
                        "an echo",
                        "redis",
                        "PING\r\n",
                        "<-ERR unknown command 'AUTH', with '" + SECRET + "'\r\n",
                        "<?\r\n"),
                new Case(
                        "a password",
                        "postgresql",
                        STARTUP,
                        "<R" + hex("00000008 00000003"),
                        "p" + hex("00000011") + SECRET + "\0",
                        "Q" + hex("0000002a") + "ALTER USER a PASSWORD '" + SECRET + "';\0",
                        "<Z" + hex("00000006 4949")),
                new Case(
                        "headers",
                        "websocket",
                        "GET / HTTP/0.9\r\ncookie: " + SECRET + "\r\nAuthorization: " + SECRET + "\r\n" + UPGRADE,
                        "<HTTP/1.1 101 OK\r\n\r\n"),
                new Case(
                        "a wrong version",
                        "websocket",
                        "GET /?token=" + SECRET + " HTTP/9\r\nCookie: " + SECRET + "\r\n" + UPGRADE),
                new Case(
                        "a URL",
                        "websocket",
                        "GET /?token=" + SECRET + " HTTP/1.1\r\n" + UPGRADE,
                        SWITCHING,
                        hex("8100")));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aSecretIsShownOnlyOnRequest(Case each) throws IOException {
        Path capture = Captures.write(folder.resolve("login.pcapng"), each.turns);
        List<Object> arguments = new ArrayList<>(
                List.of("check", capture, "--format", "html", "--decode-as", Captures.PORT + "=" + each.protocol));
        if (!each.protocol.equals("dgmt")) {
            arguments.addAll(List.of("--plugin", each.protocol));
        }
        String[] pieces = {
            "zqx", "xjz", Bytes.utf8("zqx").hex(), Bytes.utf8("xjz").hex()
        };

        assertThat(textOf(Run.of(arguments.toArray()))).doesNotContain(pieces);
        arguments.add("--show-secrets");
        assertThat(textOf(Run.of(arguments.toArray()))).containsAnyOf(pieces);
    }

    @Test
    void theAddressesInAFindingAfterALoginStayVisible() throws IOException {
        Path capture = Captures.write(
                folder.resolve("login.pcapng"),
                HELLO,
                dgmt(0x02, sized(1, "alice") + sized(2, SECRET)),
                "DGMT" + hex("0020 02"));

        assertThat(Run.of("check", capture, "--format", "html").out())
                .contains("unfinished-frame")
                .doesNotContain(":[hidden]");
    }

    private static String textOf(Run run) {
        assertThat(run.out().contains("<article"))
                .as("has a finding: " + run.err())
                .isTrue();
        return run.out().split("<article", 2)[1].replaceAll("<[^>]*>| ", "");
    }
}
