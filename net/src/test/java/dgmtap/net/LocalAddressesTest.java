package dgmtap.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No test here sends anything. */
class LocalAddressesTest {
    @ParameterizedTest
    @CsvSource({
        "127.0.0.1, 127.0.0.1, true",
        "127.0.0.2, 127.0.0.1, false",
        "127.0.0.2, 0.0.0.0, true",
        "0.0.0.0, 127.0.0.1, true",
        "127.0.0.1, ::, true",
        "::1, ::, true",
        "::1, 0.0.0.0, false",
        "203.0.113.5, 0.0.0.0, false"
    })
    void aListenerIsReachedUnderItsOwnAddressOrThroughAWildcard(String target, String listener, boolean reached) {
        assertThat(LocalAddresses.reaches(new InetSocketAddress(target, 1400), new InetSocketAddress(listener, 1400)))
                .isEqualTo(reached);
        assertThat(LocalAddresses.reaches(new InetSocketAddress(target, 1401), new InetSocketAddress(listener, 1400)))
                .isFalse();
    }

    @Test
    void theWildcardIsReachedUnderTheAddressOfEveryInterface() throws SocketException {
        assertThat(NetworkInterface.networkInterfaces().flatMap(NetworkInterface::inetAddresses))
                .isNotEmpty()
                .allMatch((InetAddress own) ->
                        LocalAddresses.reaches(new InetSocketAddress(own, 1400), new InetSocketAddress("::", 1400)));
    }
}
