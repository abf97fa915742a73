package dgmtap.sniff;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DltNumbersTest {
    @ParameterizedTest
    @CsvSource({
        "Linux, 1, 1",
        "Linux, 11, 100",
        "Linux, 12, 101",
        "Linux, 15, 102",
        "Linux, 16, 103",
        "Linux, 19, 106",
        "Linux, 113, 113",
        "Linux, 149, 149",
        "Windows 11, 0, 0",
        "Windows 11, 12, 101",
        "Mac OS X, 12, 101",
        "Mac OS X, 149, 258",
        "FreeBSD, 14, 103",
        "FreeBSD, 121, 246",
        "NetBSD, 16, 112",
        "OpenBSD, 12, 108",
        "OpenBSD, 13, 109",
        "OpenBSD, 14, 101",
        "OpenBSD, 18, 246"
    })
    void aFileGetsTheLinkTypeOfTheSystemsDlt(String system, int dlt, int linkType) {
        assertThat(DltNumbers.toLinkType(dlt, system)).isEqualTo(linkType);
    }
}
