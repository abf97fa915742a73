package dgmtap.dgmt.state.lobby;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.dgmt.state.connection.ExpectedMessages;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.connection.ServerActivity;
import dgmtap.dgmt.state.connection.UnconfirmedFindings;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.finding.Evidence;
import dgmtap.finding.Place;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The state of one client on its server link, as far as the capture shows it. */
public final class Client {
    /** A message may cross with the notice that its sender or receiver has left the lobby. */
    private static final Duration CROSSING_TIME = Duration.ofSeconds(5);

    final long connection;
    final Endpoint address;
    final Endpoint server;
    final String serverName;
    final ExpectedMessages expected = new ExpectedMessages();
    final UnconfirmedFindings unconfirmedFindings = new UnconfirmedFindings();

    private final ServerActivity serverActivity = new ServerActivity();

    String name;
    /** The address that it gave in its latest JOIN_LOBBY. */
    @Nullable
    Bytes claimedAddress;

    private String username = "";
    private @Nullable String displayName;
    private @Nullable Evidence login;
    private @Nullable Evidence hello;
    private @Nullable Evidence helloReply;
    private boolean hasSentHello;
    private boolean hasSentFault;
    /**
     * Whether every message since the start was seen and understood. If not, no finding may rest on this state.
     */
    boolean isTracked;

    boolean isHelloAccepted;
    boolean isLoggedIn;
    boolean hasAskedToLeave;
    boolean hasClosed;

    @Nullable
    EncryptingKey serverKey;

    @Nullable
    String serverKeyLabel;
    /** The description of its latest membership, which is still shown after it has left. */
    List<String> lastMembership = List.of();

    /** The lobby that it created without entering it, as a creator does in 1.1. */
    @Nullable
    Lobby created;

    private @Nullable Membership membership;
    private @Nullable Moment leftLobbyAt;

    public Client(long connection, Endpoint address, Endpoint server, String serverName, boolean isTracked) {
        this.connection = connection;
        this.address = address;
        this.server = server;
        this.serverName = serverName;
        this.name = address.toString();
        this.isTracked = isTracked;
    }

    public @Nullable Membership membership() {
        return membership;
    }

    Membership enterLobby(Member own, PeerInfo ownInfo, DeferredSteps steps) {
        Membership taken = new Membership(this, own, steps.event());
        own.lobby().addMembership(own, taken, ownInfo, steps.event().moment());
        leaveLobby(steps);
        membership = taken;
        return taken;
    }

    void leaveLobby(DeferredSteps steps) {
        if (membership != null) {
            membership.end(steps);
            membership = null;
            leftLobbyAt = steps.event().moment();
            expected.removeLobbyMessages(leftLobbyAt);
        }
        hasAskedToLeave = false;
    }

    /** Whether it is about to enter a lobby or has just left one, so that a lobby message may have crossed. */
    public boolean isEnteringOrLeavingLobby(Moment moment) {
        return expected.awaits(MessageType.JOINED_LOBBY)
                || expected.awaits(MessageType.LOBBY_CREATION)
                || hasLeftLobbyRecently(moment);
    }

    boolean hasLeftLobbyRecently(Moment moment) {
        return leftLobbyAt != null && !moment.isLaterThan(leftLobbyAt, CROSSING_TIME);
    }

    public long connection() {
        return connection;
    }

    public Endpoint address() {
        return address;
    }

    public Endpoint server() {
        return server;
    }

    public String serverName() {
        return serverName;
    }

    public ExpectedMessages expected() {
        return expected;
    }

    public UnconfirmedFindings unconfirmedFindings() {
        return unconfirmedFindings;
    }

    public String name() {
        return name;
    }

    public boolean isTracked() {
        return isTracked;
    }

    public boolean isHelloAccepted() {
        return isHelloAccepted;
    }

    public boolean isLoggedIn() {
        return isLoggedIn;
    }

    public boolean hasAskedToLeave() {
        return hasAskedToLeave;
    }

    public @Nullable EncryptingKey serverKey() {
        return serverKey;
    }

    public @Nullable String serverKeyLabel() {
        return serverKeyLabel;
    }

    public List<String> lastMembership() {
        return lastMembership;
    }

    public @Nullable Lobby created() {
        return created;
    }

    public void setLastMembership(List<String> description) {
        lastMembership = description;
    }

    /** Whether the client certainly is in the lobby of its membership, and in no other. */
    public boolean isCertainlyInLobby(Moment moment) {
        return membership != null && membership.isIntact() && !isEnteringOrLeavingLobby(moment);
    }

    /** Records that a message in one direction was lost or not understood. */
    public void loseTrack(boolean fromClient, Moment moment) {
        isTracked = false;
        expected.excuseAll();
        // The lost message may have been a request to leave, or the answer to another login.
        displayName = null;
        noteMayLeave(moment);
        if (!fromClient) {
            expected.clear();
            if (membership != null) {
                membership.loseTrack(moment);
            }
        }
    }

    /** Applies what a server message says about the hello and the login. The request is null if none is known. */
    public void onServerMessage(ServerMessage message, @Nullable Request request, Place place) {
        if (message.isRefusal()) {
            // Requests that were sent behind the refused one may have depended on it.
            expected.excuseAll();
        }
        if (message instanceof HelloFromServer hello) {
            serverKey = hello.isRefusal() ? null : usableKey(hello.key());
            serverKeyLabel = hello.isRefusal() ? null : hello.key().label();
            helloReply = Evidence.of("the server's hello", place);
        } else if (message instanceof LoginReply reply && !reply.isRefusal()) {
            // After a second login, the server may go on using the first name.
            boolean isNamed = reply.answer() == Answers.Authentication.SUCCESS && !isLoggedIn && isTracked;
            displayName = isNamed ? reply.displayName() : null;
            isLoggedIn = true;
            login = Evidence.of("the login", place);
            username = request == null ? "" : Objects.requireNonNullElse(request.username(), "");
            name = Stream.of(reply.displayName(), username, name)
                    .filter(each -> !each.isEmpty())
                    .findFirst()
                    .orElseThrow();
        }
        isHelloAccepted |= !message.isRefusal();
    }

    private static @Nullable EncryptingKey usableKey(WireKey key) {
        try {
            return new EncryptingKey(key);
        } catch (UnusableKeyException reportedByCheck) {
            return null;
        }
    }

    /** Takes each message from the client. {@code isFaulty} says whether a check found anything wrong in it. */
    public void onClientMessage(DgmtMessage message, boolean isFaulty) {
        hasSentFault |= isFaulty;
        hasSentHello |= message instanceof HelloFromClient;
        if (message instanceof JoinLobby join) {
            claimedAddress = join.address() == null ? null : join.address().compact();
        }
    }

    /** Records that either side has closed the link. */
    public void onClose(Moment moment) {
        hasClosed = true;
        noteMayLeave(moment);
    }

    private void noteMayLeave(Moment moment) {
        if (membership != null) {
            membership.leaveProgress().noteMayLeave(moment);
        }
    }

    public ServerActivity serverActivity() {
        return serverActivity;
    }

    /** Returns the name under which it logged in, which is empty if that is not known. */
    public String username() {
        return username;
    }

    /** Returns the name that the server gave it in LOGIN_REPLY, or null if that is not known for certain. */
    public @Nullable String displayName() {
        return displayName;
    }

    /** Returns a link to the LOGIN_REPLY that gave the display name, or null if none was seen. */
    public @Nullable Evidence nameSource() {
        return login;
    }

    /** Returns a link to the client's latest hello, which announced its revision, or null if none was seen. */
    public @Nullable Evidence hello() {
        return hello;
    }

    public void onHello(Evidence announcement) {
        hello = announcement;
    }

    /** Returns a link to HELLO_FROM_SERVER, which has the server's key, or null if none was seen. */
    public @Nullable Evidence helloReply() {
        return helloReply;
    }

    /** Returns a link to the message that put the client in its present state, or null if none was seen. */
    public @Nullable Evidence latestStep() {
        return membership != null ? membership.latestStep() : login != null ? login : helloReply;
    }

    public @Nullable Bytes claimedAddress() {
        return claimedAddress;
    }

    public boolean hasSentHello() {
        return hasSentHello;
    }

    /** Whether it has sent a malformed message, so that the server may have read its requests differently. */
    public boolean hasSentFault() {
        return hasSentFault;
    }
}
