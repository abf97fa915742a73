package dgmtap.dgmt.check.link;

import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.dgmt.state.account.AccountRegistry;
import dgmtap.dgmt.state.connection.ExpectedMessages;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.Channel;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Reports the replies and keep-alives that the timers of a connection show to be overdue. */
public final class TimeoutCheck {
    private static final String UNSEEN_LOGIN = "; that is lawful only if the same user logged in from another host,"
            + " which this capture would not show";

    private TimeoutCheck() {}

    /** Reports a reply or notice that has timed out, or that the server closed the link without sending. */
    public static void reportMissingMessage(
            DeferredSteps steps,
            Client client,
            Side serverSide,
            ExpectedMessages.Expectation missing,
            AccountRegistry accounts) {
        Membership membership = client.membership();
        boolean isAboutOwnDeparture = !missing.isRequested()
                && membership != null
                && missing.peerId() == membership.own().peerId();
        boolean isSilentSinceCause = !missing.isRequested()
                && !client.unconfirmedFindings().isCompleteAfter(missing.cause().moment());
        if ((isAboutOwnDeparture || isSilentSinceCause) && steps.event().kind() == FrameEvent.Kind.ENDED) {
            // The link fell silent without a close, so the client may have gone with a reset that the capture lacks.
            return;
        }
        boolean hungUp = missing.isCutOffBy(steps.event(), serverSide);
        String culprit = missing.isFromClient() ? client.name() : client.serverName();
        String message = hungUp
                ? culprit + " closed the connection without sending " + missing.description()
                : culprit + " let " + missing.timeout().toSeconds() + " s pass without sending "
                        + missing.description();
        Finding finding = noReply(missing, culprit, message, hungUp);
        // A new login of the same user ends this link, whatever it was asking. So it must be known who is logged in.
        if (hungUp && client.isLoggedIn()) {
            BooleanSupplier wasDisplaced =
                    () -> accounts.wasDisplaced(client, steps.event().moment());
            steps.atConclusion(wasDisplaced, report -> {
                if (!wasDisplaced.getAsBoolean()) {
                    report.finding(
                            accounts.seesOtherLogins(client)
                                    ? finding
                                    : noReply(missing, null, message + UNSEEN_LOGIN, true));
                }
            });
        } else if (!hungUp || client.isTracked()) {
            steps.reportLater(finding);
        }
    }

    private static Finding noReply(
            ExpectedMessages.Expectation missing, @Nullable String culprit, String message, boolean hungUp) {
        return Finding.of(CommonRules.NO_REPLY, missing.cause(), culprit, message)
                .about(missing.type().name())
                .inSection(missing.type().section(Channel.SERVER))
                .comparing(missing.type(), hungUp ? "a close" : "nothing");
    }

    /** Reports that one side of a connection has sent nothing from {@code since} until this event. */
    public static void reportSilence(DeferredSteps steps, Side silent, Moment since, String name, String listener) {
        FrameEvent event = steps.event();
        boolean dropped = ExpectedMessages.isClose(event) && event.sender() != silent;
        long seconds = event.moment().since(since).toSeconds();
        String message = name + " sent nothing to " + listener + " for " + seconds + " s after " + since.packetName()
                + (dropped ? ", and was dropped" : "");
        Place place = new Place(event.moment(), event.connection().number(), null);
        steps.reportLater(Finding.of(DgmtRules.KEEP_ALIVE_LATE, place, name, message)
                .comparing("a frame within 60 s", seconds + " s of silence")
                .citing(Evidence.ofPacket("the last before the silence", since)));
    }
}
