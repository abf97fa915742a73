package dgmtap.cli.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The shipped descriptions read the same values as tshark, in the folder {@code protocols} that {@code -Ddgmtap.corpus}
 * lists. Each field's values are compared in order, over all captures of its protocol.
 */
class TsharkValuesTest {
    /** Each line has a protocol, a field in dgmtap, and the field in tshark. A plus joins several fields. */
    private static final List<Pair> PAIRS = """
            dns id dns.id
            dns is_response dns.flags.response
            dns opcode dns.flags.opcode
            dns recursion_desired dns.flags.recdesired
            dns answer_count dns.count.answers
            dns questions.name dns.qry.name
            dns questions.record_type dns.qry.type
            dns ttl dns.resp.ttl
            dns udp_payload_size dns.rr.udp_payload_size
            dns option dns.opt.code
            dns data_length dns.resp.len
            dns signer dns.rrsig.signers_name
            modbus transaction_id mbtcp.trans_id
            modbus length mbtcp.len
            modbus unit mbtcp.unit_id
            modbus function modbus.func_code
            modbus read_address modbus.read_reference_num
            modbus and_mask modbus.and_mask
            modbus exception_code modbus.exception_code
            mqtt kind mqtt.msgtype
            mqtt remaining_length mqtt.len
            mqtt client_id mqtt.clientid
            mqtt keep_alive mqtt.kalive
            mqtt level mqtt.ver
            mqtt topic mqtt.topic
            mqtt packet_id mqtt.msgid
            mqtt retain mqtt.retain
            ntp leap ntp.flags.li
            ntp version ntp.flags.vn
            ntp mode ntp.flags.mode
            ntp stratum ntp.stratum
            ntp root_delay ntp.rootdelay
            ntp root_dispersion ntp.rootdispersion
            ntp digest ntp.mac
            postgresql query pgsql.query
            postgresql command_tag pgsql.tag
            postgresql columns.name pgsql.col.name
            postgresql type_oid pgsql.oid.type
            postgresql method pgsql.authtype
            postgresql process_id pgsql.pid
            postgresql status pgsql.status
            redis command+arguments+text resp.string+resp.error+resp.bulk_string.value
            websocket fin websocket.fin
            websocket opcode websocket.opcode
            websocket masked websocket.mask
            websocket short_length websocket.payload_length
            websocket masking_key websocket.masking_key
            websocket code websocket.payload.close.status_code
            """.lines()
            .map(line -> line.split(" "))
            .map(words -> new Pair(words[0], List.of(words[1].split("\\+")), List.of(words[2].split("\\+"))))
            .toList();

    private static final List<String> THEIR_FIELDS =
            PAIRS.stream().flatMap(pair -> pair.theirs.stream()).toList();

    /** It is in no value, as a comma may be. */
    private static final String AGGREGATOR = "^";

    @TempDir
    Path scratch;

    private record Pair(String protocol, List<String> ours, List<String> theirs) {}

    @Test
    void everyFieldHasTheValuesThatTsharkReads() throws IOException {
        Optional<Path> folder = Stream.of(
                        System.getProperty("dgmtap.corpus", "").split(","))
                .map(Run.ROOT::resolve)
                .filter(each -> each.endsWith("protocols"))
                .findFirst();
        assumeTrue(folder.isPresent(), "-Ddgmtap.corpus lists no folder named protocols");
        assumeTrue(Run.isInstalled("tshark") && Run.isInstalled("mergecap"), "tshark or mergecap is not installed");

        SoftAssertions softly = new SoftAssertions();
        List<String> protocols = PAIRS.stream().map(Pair::protocol).distinct().toList();
        List<Path> all = new ArrayList<>();
        for (String protocol : protocols) {
            all.addAll(capturesOf(protocol, folder.orElseThrow()));
        }
        String theirs = tshark(all);
        for (String protocol : protocols) {
            List<Pair> pairs = PAIRS.stream()
                    .filter(pair -> pair.protocol.equals(protocol))
                    .toList();
            List<String> ourFields =
                    pairs.stream().flatMap(pair -> pair.ours.stream()).toList();
            String ours = dgmtap(protocol, ourFields, capturesOf(protocol, folder.orElseThrow()));
            String theirRows = theirs.lines()
                    .filter(row -> isOf(protocol, all.get(Integer.parseInt(row.substring(row.lastIndexOf('\t') + 1)))))
                    .collect(Collectors.joining("\n"));
            for (Pair pair : pairs) {
                softly.assertThat(values(ours, ourFields, pair.ours))
                        .as(pair.toString())
                        .isNotEmpty()
                        .isEqualTo(values(theirRows, THEIR_FIELDS, pair.theirs));
            }
        }
        softly.assertAll();
    }

    private static boolean isOf(String protocol, Path capture) {
        return capture.getFileName().toString().startsWith(protocol + "-");
    }

    private static List<Path> capturesOf(String protocol, Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> isOf(protocol, file)).sorted().toList();
        }
    }

    /** The captures are joined end to end, since tshark is slow to start. A row ends with its capture's index. */
    private String tshark(List<Path> captures) throws IOException {
        String joined = scratch.resolve("all.pcapng").toString();
        List<String> merge = new ArrayList<>(List.of("mergecap", "-a", "-I", "none", "-w", joined));
        captures.forEach(capture -> merge.add(capture.toString()));
        succeeded(Run.toEnd(new ProcessBuilder(merge)));
        List<String> command = new ArrayList<>(List.of("tshark", "-n", "-r", joined));
        // Some captures share a connection, which would be skipped as retransmitted.
        command.addAll(List.of("-o", "tcp.analyze_sequence_numbers:FALSE"));
        command.addAll(columns(Stream.concat(THEIR_FIELDS.stream(), Stream.of("frame.interface_id"))));
        return succeeded(Run.toEnd(new ProcessBuilder(command)));
    }

    private static String dgmtap(String protocol, List<String> fields, List<Path> captures) {
        StringBuilder rows = new StringBuilder();
        for (Path capture : captures) {
            List<String> command = new ArrayList<>(List.of("read", capture.toString(), "--plugin", protocol));
            command.addAll(columns(fields.stream().map(field -> protocol + "." + field)));
            rows.append(succeeded(Run.of(command.toArray())));
        }
        return rows.toString();
    }

    private static List<String> columns(Stream<String> fields) {
        return Stream.concat(
                        Stream.of("-T", "fields", "-E", "aggregator=" + AGGREGATOR),
                        fields.flatMap(field -> Stream.of("-e", field)))
                .toList();
    }

    private static String succeeded(Run run) {
        assertThat(run.status()).as(run.err()).isZero();
        return run.out();
    }

    private static String values(String rows, List<String> columns, List<String> wanted) {
        StringJoiner values = new StringJoiner(AGGREGATOR);
        for (String row : rows.lines().toList()) {
            for (String field : wanted) {
                Stream.of(row.split("\t", -1)[columns.indexOf(field)].split(Pattern.quote(AGGREGATOR)))
                        .filter(value -> !value.isEmpty())
                        .forEach(value -> values.add(normalise(field, value)));
            }
        }
        return values.toString();
    }

    /** tshark writes some numbers and texts in hex, and some of its versions write flags as words. */
    private static String normalise(String field, String value) {
        if (field.equals("resp.bulk_string.value")) {
            return new String(HexFormat.of().parseHex(value), StandardCharsets.UTF_8);
        }
        return switch (value) {
            case "True" -> "1";
            case "False" -> "0";
            case "<Root>" -> ".";
            default -> value.matches("0x\\p{XDigit}+") ? Long.decode(value).toString() : value;
        };
    }
}
