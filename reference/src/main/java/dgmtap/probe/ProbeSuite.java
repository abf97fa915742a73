package dgmtap.probe;

import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The probe cases of one protocol. An implementation takes its protocol's own settings in its constructor.
 *
 * <p>The methods that probe block until the last case has ended, and pass each result to
 * {@link ProbeSettings#results}. Call them on any thread but the host's.
 */
public interface ProbeSuite {
    /** Returns the cases for a server, in the order in which they run. */
    List<CaseLabel> serverCases();

    /** Returns the cases for a client, in the order in which they run. */
    List<CaseLabel> peerCases();

    /**
     * Runs the selected cases against a server.
     *
     * @param onRevision is told which revision of the protocol will be spoken, before the first case runs
     * @return that revision
     * @throws UnreachableException if no case can run
     */
    String probeServer(ProbeSettings settings, Endpoint server, Consumer<String> onRevision)
            throws UnreachableException;

    /**
     * Acts as the server for one client, and runs the selected cases against that client.
     *
     * @param local where to listen for the client
     * @param userTimeout how long the user may take to follow an instruction
     * @param instructions is told what the user has to do with the client, on any thread
     * @return the revision of the protocol that the client spoke, or empty if no client named a known one
     * @throws IOException if it cannot listen on {@code local}
     */
    Optional<String> probePeer(
            ProbeSettings settings, Endpoint local, Duration userTimeout, Consumer<String> instructions)
            throws IOException;
}
