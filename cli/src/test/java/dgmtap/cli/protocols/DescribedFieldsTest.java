package dgmtap.cli.protocols;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.Lockers;
import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A column of a description's field has each occurrence once, however the field is reached. */
class DescribedFieldsTest {
    private static final String DESCRIPTION = """
            meta: {id: lockers, endian: be, -dgmtap: {ports: [tcp/7450]}}
            seq:
              - {id: head, type: u1, repeat: expr, repeat-expr: 3}
              - {id: len_body, type: u1}
              - {id: body, size: len_body, type: {switch-on: 'head[0]', cases: {1: chain, _: wrapper}}}
            types:
              chain:
                seq: [{id: letter, type: u1}, {id: rest, type: chain, if: not _io.eof}]
                instances: {twice: {value: letter * 2}}
              wrapper:
                -dgmtap: {show: inner}
                seq: [{id: inner, type: chain}]
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            head        | 1,0,1       | 2,0,1
            letter      | 104,97,116  | 12
            rest.letter | 97,116      | ''
            body.twice  | 232,194,208 | 24
            """)
    void aColumnHasTheValuesOfTheFirstRequestAndReply(String field, String request, String reply) throws IOException {
        Path description = Files.writeString(folder.resolve("lockers.ksy"), DESCRIPTION);
        Path capture = Lockers.writeCapture(folder.resolve("lockers.pcap"));

        Run run = Run.of("read", capture, "--plugin", description, "-T", "fields", "-e", field);

        assertThat(run.out().lines()).as(run.err()).startsWith(request, reply);
    }
}
