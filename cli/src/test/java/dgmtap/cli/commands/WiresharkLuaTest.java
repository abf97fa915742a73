package dgmtap.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.cli.testing.PcapBuilder;
import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gives what {@code wireshark lua} prints to the real tshark. */
class WiresharkLuaTest {
    private static final String LOCKERS = """
            meta:
              id: lockers
              title: "100% ]] \\" lockers"
              endian: be
              encoding: UTF-8
              -dgmtap:
                ports: [tcp/7450, udp/7450]
                recognise: from_client and kind == kinds::put and magic == 0x4c
                type: kind
                summary: '{body} {"%s]]" if urgent} {"from_server" if not from_client}'
                next-phase: "kind == kinds::widen ? phases::wide : phase"
                stop: kind == kinds::encrypt
            params:
              - {id: from_client, type: bool}
              - {id: phase, type: u1, enum: phases}
            seq:
              - {id: magic, type: u1, valid: 0x4c}
              - {id: urgent, type: b1}
              - {id: kind, type: b7, enum: kinds}
              - id: length
                type: {switch-on: phase, cases: {phases::narrow: u1, phases::wide: u2}}
              - id: body
                size: length
                type: {switch-on: kind, cases: {kinds::put: put, kinds::stored: stored, kinds::count: count}}
            types:
              put:
                seq: [{id: end, type: strz}]
              stored:
                -dgmtap:
                  addresses: [host]
                  rules: [{code: overdrawn, when: balance < 0, says: "owes {balance}", fix: Pay.}]
                seq: [{id: ticket, type: u8}, {id: balance, type: s8}, {id: host, size: 4}]
              count:
                seq: [{id: n, type: u4}, {id: nothing, size: 0, repeat: expr, repeat-expr: n}]
            enums:
              kinds: {1: put, 2: stored, 3: widen, 4: encrypt, 5: count}
              phases: {0: narrow, 1: wide}
            """;
    private static final String PUT = "4c 01 02 6100";
    private static final String STORED = "4c 82 14 ffffffffffffffff 8000000000000000 c0000207";

    @TempDir
    Path folder;

    @Test
    void tsharkCountsTheSameMessagesAsCheck() throws IOException {
        Path capture = Run.ROOT.resolve("captures/clean-game.pcapng");
        Map<String, Integer> counted = new TreeMap<>();
        tshark(lua(), capture, "-2 -T fields -E separator=, -e dgmt.message.type -e dgmtp2p.message.type").stream()
                .flatMap(line -> Arrays.stream(line.split(",")))
                .filter(type -> !type.isEmpty())
                .forEach(type -> counted.merge(type, 1, Integer::sum));

        Map<String, Integer> checked = new TreeMap<>();
        Run.of("check", capture, "--format", "json")
                .json()
                .getAsJsonObject("types")
                .asMap()
                .forEach((type, count) -> checked.put(type, count.getAsInt()));
        assertThat(counted).isNotEmpty().isEqualTo(checked);
    }

    @Test
    void framesAreFoundAlikeOnBothPasses() throws IOException {
        PcapBuilder traffic = new PcapBuilder();
        traffic.tcp(7450).client("4c", "01", "02 61", "00" + PUT + "4c", "03 00 4c01 0002 6200");
        traffic.server("4c04 0000 ffff").client("ffff");
        traffic.tcp(7450).client("4c 01 01 61" + PUT, "4d 01 ff", "4c 09 00", "4c 05 04 ffffffff" + PUT, PUT);
        traffic.udp(7450).server(STORED).client(PUT + "00", "4c");
        traffic.tcp(7001).client(PUT).server("4c 03 00");
        traffic.tcp(7002).server("4c 03 00");
        // Wireshark has a dissector for this port. The second connection starts in the first phase again.
        traffic.tcp(5432).syn().client(PUT, "4c 03 00").syn().client(PUT);
        traffic.tcp(7450).syn().client("4c 03 00").syn().client(PUT);
        Path capture = traffic.write(folder.resolve("lockers.pcap"));
        Path lua = lua("--plugin", Files.writeString(folder.resolve("lockers.ksy"), LOCKERS));

        for (String passes : List.of("", "-2 ")) {
            String options = "-d tcp.port==7002,lockers -Y lockers -T fields -E separator=| -e _ws.col.Info";
            assertThat(tshark(lua, capture, passes + options + " -e _ws.expert.message"))
                    .as(passes)
                    .containsExactly(
                            "PUT end=a, PUT end=a|",
                            "WIDEN, PUT end=b|",
                            "ENCRYPT from_server, Undecoded bytes|",
                            "Undecoded bytes|",
                            "PUT [Malformed], PUT end=a|end: the terminator 00 is missing",
                            "PUT [Malformed]|magic: expected 76, found 77",
                            "UNKNOWN [Malformed]|the type 9 is unknown",
                            "COUNT n=4294967295, PUT end=a|nothing: decoding it takes too much work",
                            "PUT end=a|",
                            "STORED ticket=18446744073709551615 balance=-9223372036854775808 host=192.0.2.7 %s]]"
                                    + " from_server|overdrawn: STORED owes -9223372036854775808",
                            "PUT end=a [Malformed]|1 byte after its last field",
                            "UNKNOWN [Malformed]|urgent: it lacks 1 byte",
                            "PUT end=a|",
                            "WIDEN from_server|",
                            "WIDEN from_server|",
                            "PUT end=a|",
                            "WIDEN|",
                            "PUT end=a|",
                            "WIDEN|",
                            "PUT end=a|");
        }
    }

    @Test
    void fieldsHaveTypesAndRangesAndNamesNeverClash() throws IOException {
        List<Object> plugins = new ArrayList<>();
        for (String name : List.of("dns", "modbus", "mqtt", "ntp", "postgresql", "redis", "websocket", "rtype")) {
            plugins.addAll(List.of("--plugin", name));
        }
        for (String id : List.of("and", "text", "x", "frame", "tcp")) {
            String text = LOCKERS.replace("id: lockers", "id: " + id);
            plugins.addAll(List.of("--plugin", Files.writeString(folder.resolve(id + ".ksy"), text)));
        }
        Path capture = new PcapBuilder().udp(7450).server(STORED).write(folder.resolve("stored.pcap"));
        String filter =
                "dgmtap_tcp.kind==\"STORED\"&&dgmtap_tcp.balance<0&&dgmtap_tcp.host==192.0.2.0/24&&!dgmtap_mqtt";

        assertThat(String.join("\n", tshark(lua(plugins.toArray()), capture, "-T pdml -Y " + filter)))
                .contains("showname=\"100% ]] &quot; lockers (dgmtap_tcp), STORED\" size=\"23\" pos=\"28\"")
                .contains("showname=\".000 0010 = kind: STORED (2)\" size=\"1\" pos=\"29\" show=\"2\"")
                .contains("showname=\"ticket: 18446744073709551615\" size=\"8\" pos=\"31\"")
                .contains("showname=\"balance: -9223372036854775808\" size=\"8\" pos=\"39\"");
    }

    @Test
    void aMagicNumberIsFoundAfterJunkAndAcrossSegments() throws IOException {
        Path capture = new PcapBuilder()
                .tcp(1379)
                .client("0102ffffffff 44474d540006")
                .tcp(4002)
                .syn()
                .client("44 47 4d 54 50 32 50 00 09".split(" "))
                .write(folder.resolve("junk.pcap"));

        assertThat(tshark(lua(), capture, "-Y dgmt||dgmtp2p -T fields -e _ws.col.Info"))
                .containsExactly("UNKNOWN [Malformed], KEEP_ALIVE", "KEEP_ALIVE");
    }

    @Test
    void aLargeFrameIsKeptOnTheSecondPass() throws IOException {
        String part = "78".repeat(50_000);
        // "$200000", the string, and "+OK".
        Path capture = new PcapBuilder()
                .tcp(6379)
                .server("24323030303030 0d0a" + part, part, part, part + "0d0a 2b4f4b0d0a")
                .write(folder.resolve("large.pcap"));

        assertThat(tshark(lua("--plugin", "redis"), capture, "-2 -Y redis -T fields -e redis.message.type"))
                .containsExactly("BULK_STRING,SIMPLE_STRING");
    }

    @Test
    void whatCannotBeTranslatedIsBadUsage() throws IOException {
        Path packed = Files.writeString(
                folder.resolve("packed.ksy"), "meta: {id: packed}\nseq:\n  - {id: a, size: 9, process: zlib}\n");

        Run run = Run.of("wireshark", "lua", "--plugin", packed);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("packed.ksy:3: process: zlib cannot be translated to Lua");
        assertThat(Run.of("wireshark", "lua", "--plugin", "mine.jar").err()).contains("give a description");
    }

    private Path lua(Object... options) throws IOException {
        assumeTrue(Run.isInstalled("tshark"), "tshark is not installed");
        List<Object> arguments = new ArrayList<>(List.of("wireshark", "lua"));
        arguments.addAll(List.of(options));
        Run run = Run.of(arguments.toArray());
        assertThat(run.status()).as(run.err()).isZero();
        return Files.writeString(folder.resolve("dissector.lua"), run.out());
    }

    /** tshark gets an empty home, so that the user's own settings and plug-ins play no part. */
    private List<String> tshark(Path lua, Path capture, String options) throws IOException {
        ProcessBuilder tshark = new ProcessBuilder("tshark", "-n", "-X", "lua_script:" + lua, "-r", capture.toString());
        tshark.command().addAll(List.of(options.split(" ")));
        tshark.environment().put("HOME", folder.toString());
        tshark.environment().remove("XDG_CONFIG_HOME");
        Run run = Run.toEnd(tshark);
        assertThat(run.err()).doesNotContain("Lua");
        assertThat(run.status()).as(run.err()).isZero();
        return run.out().lines().toList();
    }
}
