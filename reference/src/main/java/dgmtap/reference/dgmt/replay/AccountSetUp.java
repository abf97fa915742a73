package dgmtap.reference.dgmt.replay;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.reference.dgmt.link.DgmtLink;
import dgmtap.reference.host.Host;
import dgmtap.replay.Mapping;
import dgmtap.text.Sanitiser;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Makes the live server's accounts match the start of the recording, on one connection for each user. A login shows
 * whether the username is taken. If so, the user gets another. An account that the recording presumes is then created.
 */
final class AccountSetUp {
    /** Lets the server see the last close, so that the user is not still logged in. */
    private static final Duration SETTLING_TIME = Duration.ofMillis(100);

    private final Accounts accounts;
    private final Iterator<Accounts.Account> remaining;
    private final Mapping.SetUp setUp;
    private final SecureRandom random;
    private final Runnable whenDone;

    AccountSetUp(Accounts accounts, Mapping.SetUp setUp, SecureRandom random, Runnable whenDone) {
        this.accounts = accounts;
        this.remaining = accounts.all().iterator();
        this.setUp = setUp;
        this.random = random;
        this.whenDone = whenDone;
    }

    void next() {
        if (remaining.hasNext()) {
            setUp.dial().accept(new Conversation(remaining.next()).link);
        } else {
            setUp.host().after(SETTLING_TIME, whenDone);
        }
    }

    private final class Conversation implements DgmtLink.Receiver {
        private final Accounts.Account account;
        private final DgmtLink link = new DgmtLink(setUp.host(), Channel.SERVER, this);
        private Host.Cancellable timeout = Host.Cancellable.NOTHING;
        private MessageType awaited = MessageType.HELLO_FROM_SERVER;
        private @Nullable EncryptingKey key;
        private boolean isOver;

        Conversation(Accounts.Account account) {
            this.account = account;
        }

        @Override
        public void opened() {
            send(new ClientMessage.HelloFromClient(account.revision.version()), MessageType.HELLO_FROM_SERVER);
        }

        private void send(ClientMessage request, MessageType replyType) {
            awaited = replyType;
            link.send(request, account.revision);
            timeout.cancel();
            timeout = setUp.host().after(setUp.timeout(), () -> lost("it did not answer " + request.type()));
        }

        @Override
        public void frame(Bytes frame) {
            DgmtMessage message =
                    Codec.decode(frame, Channel.SERVER, account.revision).message();
            if (message == null || message.type() != awaited) {
                return;
            }
            if (message instanceof ServerMessage.HelloFromServer hello) {
                key = hello.isRefusal() ? null : Frames.keyOf(hello);
                boolean mayBeUsable = account.mustExist() && account.hasRealPassword;
                String password = mayBeUsable ? account.password : accounts.newPassword();
                sendEncrypted(
                        new ClientMessage.Login(account.liveName, Bytes.EMPTY),
                        new Secrets(account.liveName, "", "", password),
                        MessageType.LOGIN_REPLY);
            } else if (message instanceof ServerMessage.LoginReply reply) {
                handle(reply);
            } else if (message instanceof ServerMessage.UserCreation reply) {
                note(reply.isRefusal() ? "could not be created: " + reply.answer() : "was created first");
                finish();
            }
        }

        private void handle(ServerMessage.LoginReply reply) {
            if (!reply.isRefusal() && account.mustExist() && account.hasRealPassword) {
                finish();
                return;
            }
            if (reply.answer() != Answers.Authentication.UNKNOWN_USERNAME) {
                accounts.rename(account);
                note("exists already, so " + Sanitiser.quote(account.liveName) + " stands in for it");
            }
            if (account.mustExist()) {
                Secrets secrets = account.secrets();
                sendEncrypted(
                        new ClientMessage.CreateUser(
                                secrets.username(), secrets.displayName(), secrets.email(), Bytes.EMPTY),
                        secrets,
                        MessageType.USER_CREATION);
            } else {
                finish();
            }
        }

        private void sendEncrypted(ClientMessage.Encrypting request, Secrets secrets, MessageType replyType) {
            Bytes plaintext = secrets.plaintext(request.type(), account.revision);
            if (key == null || plaintext.size() > key.maxPlaintextByteCount()) {
                lost("its hello gave no usable key");
            } else {
                send(request.withCiphertext(key.encrypt(plaintext, random)), replyType);
            }
        }

        private void note(String what) {
            setUp.notes().accept("the account " + Sanitiser.quote(account.recordedName) + " " + what);
        }

        /** The replay goes on, and shows what the server does wrong. */
        @Override
        public void lost(String reason) {
            if (close()) {
                setUp.notes().accept("the accounts could not be prepared on the server: " + reason);
                whenDone.run();
            }
        }

        private void finish() {
            if (close()) {
                next();
            }
        }

        /** Returns false if it was closed before. */
        private boolean close() {
            boolean wasOpen = !isOver;
            isOver = true;
            timeout.cancel();
            link.close();
            return wasOpen;
        }
    }
}
