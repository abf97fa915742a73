package dgmtap.reference.dgmt.replay;

import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import java.security.SecureRandom;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The users of a recording, and what to encrypt in each request. Where the real secrets are unknown, it makes up ones
 * that earn the recorded answer: a wrong password for BAD_PASSWORD, an invalid one for INVALID_PASSWORD.
 */
final class Accounts {
    private static final String EMAIL = "replay@example.org";
    private static final String INVALID = "1";

    /** With its suffix, a name has at most 15 characters, which every server accepts. */
    private static final int MAX_KEPT_CHARACTERS = 9;

    private final SecureRandom random;
    private final Map<String, Account> byName = new LinkedHashMap<>();
    private final Map<Long, EncryptedRequest> requests = new HashMap<>();
    private final Map<Long, Account> byRequest = new HashMap<>();

    /** A username that the recording uses. */
    static final class Account {
        final String recordedName;
        final Revision revision;
        String liveName;
        String password;
        boolean hasRealPassword;

        /** Null if no reply shows it. */
        @Nullable
        String displayName;

        /** Whether the recorded server had it before the recording began. Null until an answer shows that. */
        @Nullable
        Boolean existed;

        Account(String name, Revision revision, String password) {
            this.recordedName = name;
            this.liveName = name;
            this.revision = revision;
            this.password = password;
        }

        boolean mustExist() {
            return Boolean.TRUE.equals(existed);
        }

        Secrets secrets() {
            return new Secrets(liveName, requireNonNullElse(displayName, recordedName), EMAIL, password);
        }
    }

    Accounts(List<EncryptedRequest> all, SecureRandom random) {
        this.random = random;
        Map<Long, String> legacyNames = guessLegacyNames(all);
        for (EncryptedRequest request : all) {
            requests.put(request.index, request);
            String name = usernameOf(request, legacyNames.getOrDefault(request.index, ""));
            if (name != null) {
                Account account =
                        byName.computeIfAbsent(name, any -> new Account(name, request.revision, newPassword()));
                byRequest.put(request.index, account);
                learn(account, request);
            }
        }
    }

    /** 1.1 encrypts the username too. A request is taken to be for the user who next logs in on its connection. */
    private Map<Long, String> guessLegacyNames(List<EncryptedRequest> all) {
        Map<String, String> namesByDisplayName = new HashMap<>();
        Map<Long, String> nextByConnection = new HashMap<>();
        Map<Long, String> names = new HashMap<>();
        String previous = null;
        for (EncryptedRequest request : all) {
            if (request.reply instanceof LoginReply reply && reply.answer() == Answers.Authentication.SUCCESS) {
                previous = namesByDisplayName.computeIfAbsent(reply.displayName(), any -> "user" + randomSuffix());
                names.put(request.index, previous);
            } else if (request.reply instanceof LoginReply reply && !reply.isRefusal() && previous != null) {
                // This kind of success carries no name.
                names.put(request.index, previous);
            }
        }
        for (int i = all.size() - 1; i >= 0; i--) {
            EncryptedRequest request = all.get(i);
            String next = nextByConnection.computeIfAbsent(request.connection, any -> "user" + randomSuffix());
            String name = names.computeIfAbsent(request.index, any -> next);
            if (request.reply instanceof UserCreation reply && !reply.isRefusal()) {
                nextByConnection.remove(request.connection);
            } else {
                nextByConnection.put(request.connection, name);
            }
            if (request.reply instanceof LoginReply reply
                    && reply.answer() == Answers.Authentication.UNKNOWN_USERNAME) {
                names.put(request.index, "user" + randomSuffix());
            }
        }
        return names;
    }

    private static @Nullable String usernameOf(EncryptedRequest request, String guess) {
        String inClear = request.message instanceof CreateUser creation
                ? creation.username()
                : request.message instanceof Login login ? login.username() : null;
        Secrets real = request.secrets();
        return inClear == null || !request.revision.isLegacy() ? inClear : real != null ? real.username() : guess;
    }

    private static void learn(Account account, EncryptedRequest request) {
        Boolean exists = null;
        if (request.reply instanceof UserCreation reply) {
            exists = switch (reply.answer()) {
                case SUCCESS -> false;
                case USERNAME_EXISTS -> true;
                default -> null;
            };
        } else if (request.reply instanceof LoginReply reply) {
            exists = reply.answer() != Answers.Authentication.UNKNOWN_USERNAME;
            Secrets real = request.secrets();
            if (reply.answer() == Answers.Authentication.SUCCESS) {
                account.displayName = reply.displayName();
            }
            if (real != null && !reply.isRefusal()) {
                account.password = real.password();
                account.hasRealPassword = true;
            }
        }
        account.existed = account.existed != null ? account.existed : exists;
    }

    Collection<Account> all() {
        return byName.values();
    }

    /** Gives an account a name that the live server does not have yet. */
    void rename(Account account) {
        String name = account.recordedName;
        int kept = Math.min(name.codePointCount(0, name.length()), MAX_KEPT_CHARACTERS);
        account.liveName = name.substring(0, name.offsetByCodePoints(0, kept)) + randomSuffix();
    }

    /** Returns the text, unless it is the live name of a renamed account. */
    String recordedName(String text) {
        return all().stream()
                .filter(account -> account.liveName.equals(text))
                .map(account -> account.recordedName)
                .findFirst()
                .orElse(text);
    }

    private String randomSuffix() {
        return HexFormat.of().toHexDigits(random.nextInt(), 6);
    }

    /** Returns a password that is valid in every revision. */
    String newPassword() {
        return "Rp1#" + randomSuffix() + randomSuffix();
    }

    /** Returns the account that a request names, or null. */
    @Nullable
    Account of(long requestIndex) {
        return byRequest.get(requestIndex);
    }

    /** Returns what to encrypt for a request, or null if its ciphertext is to stay as it is. */
    @Nullable
    Bytes plaintext(long requestIndex) {
        EncryptedRequest request = requests.get(requestIndex);
        if (request == null || request.isFaulty) {
            return null;
        }
        Account account = byRequest.get(requestIndex);
        Secrets real = request.secrets();
        Secrets secrets;
        if (request.plaintext == null) {
            secrets = account == null ? lobbyStandIn(request) : standIn(account, request);
        } else if (real != null && account != null && request.revision.isLegacy()) {
            secrets = new Secrets(account.liveName, real.displayName(), real.email(), real.password());
        } else {
            return request.plaintext;
        }
        return secrets.plaintext(request.message.type(), request.revision);
    }

    private Secrets lobbyStandIn(EncryptedRequest request) {
        boolean isInvalid =
                request.reply instanceof LobbyCreation reply && reply.answer() == Answers.Creation.INVALID_PASSWORD;
        return Secrets.password(isInvalid ? INVALID : requireNonNullElse(request.lobbyPassword, newPassword()));
    }

    private Secrets standIn(Account account, EncryptedRequest request) {
        Secrets right = account.secrets();
        if (request.reply instanceof UserCreation reply) {
            Answers.Registration answer = reply.answer();
            return new Secrets(
                    answer == Answers.Registration.INVALID_USERNAME ? INVALID : right.username(),
                    right.displayName(),
                    answer == Answers.Registration.INVALID_EMAIL ? INVALID : right.email(),
                    answer == Answers.Registration.INVALID_PASSWORD ? INVALID : right.password());
        }
        boolean isWrong = request.reply instanceof LoginReply reply && reply.isRefusal();
        return isWrong ? new Secrets(right.username(), "", "", newPassword()) : right;
    }
}
