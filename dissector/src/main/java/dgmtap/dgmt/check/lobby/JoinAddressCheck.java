package dgmtap.dgmt.check.lobby;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.LobbyRules;
import dgmtap.dgmt.check.client.ClientMessageCheck;
import dgmtap.dgmt.check.client.ClientMessageContext;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.stream.Endpoint;

/** Whether JOIN_LOBBY has the client's address with its bytes reversed. Any other address may be a translated one. */
public final class JoinAddressCheck implements ClientMessageCheck {
    @Override
    public void check(CheckedMessage checked, ClientMessageContext context) {
        Bytes claimed = context.message() instanceof JoinLobby join ? join.address() : null;
        Bytes real = context.client().address().address();
        if (claimed != null && !claimed.equals(real) && claimed.reversed().equals(real)) {
            String message = checked.title() + " gives the address " + Endpoint.format(claimed) + ", which is its own, "
                    + Endpoint.format(real) + ", with the bytes reversed: write it big-endian";
            checked.addFinding(
                    LobbyRules.ADDRESS_REVERSED,
                    "ip_address",
                    message,
                    Endpoint.format(real),
                    Endpoint.format(claimed));
        }
    }
}
