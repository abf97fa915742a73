package dgmtap.dgmt.wire;

import dgmtap.field.ValueNames;
import java.util.List;

/** The one-byte answers and statuses, with their codes in each revision. */
public final class Answers {
    private Answers() {}

    /** The answer in HELLO_FROM_SERVER. */
    public enum Hello {
        SUCCESS,
        WRONG_PROTOCOL_VERSION,
        UNKNOWN_ERROR;

        static final ValueNames<Hello> CODES = ValueNames.counting(Hello.class);
    }

    /** The answer in USER_CREATION. */
    public enum Registration {
        SUCCESS,
        USERNAME_EXISTS,
        INVALID_USERNAME,
        INVALID_PASSWORD,
        INVALID_EMAIL;

        static final ValueNames<Registration> CODES = ValueNames.counting(Registration.class);
    }

    /** The answer in LOGIN_REPLY. */
    public enum Authentication {
        SUCCESS,
        UNKNOWN_USERNAME,
        BAD_PASSWORD,
        TOO_MANY_TRIES,
        SUCCESS_OTHER_DISCONNECTED;

        static final ValueNames<Authentication> CODES = ValueNames.counting(Authentication.class);

        public boolean isSuccess() {
            return this == SUCCESS || this == SUCCESS_OTHER_DISCONNECTED;
        }
    }

    /** The answer in LOBBY_CREATION. */
    public enum Creation {
        SUCCESS,
        INVALID_PASSWORD,
        NOT_ENOUGH_RIGHTS,
        INVALID_PLAYER_COUNT,
        UNKNOWN_ERROR;

        private static final ValueNames<Creation> LEGACY =
                ValueNames.counting(List.of(SUCCESS, INVALID_PASSWORD, NOT_ENOUGH_RIGHTS));
        private static final ValueNames<Creation> CODES =
                LEGACY.with(3, INVALID_PLAYER_COUNT).with(0xFF, UNKNOWN_ERROR);

        public static ValueNames<Creation> codes(Revision revision) {
            return revision.isLegacy() ? LEGACY : CODES;
        }
    }

    /** The answer in JOINED_LOBBY. */
    public enum Join {
        SUCCESS,
        WRONG_PASSWORD,
        LOBBY_FULL,
        UNKNOWN_ERROR;

        private static final ValueNames<Join> CODES = ValueNames.counting(Join.class);
        private static final ValueNames<Join> FIRST =
                ValueNames.counting(List.of(SUCCESS, WRONG_PASSWORD, UNKNOWN_ERROR));

        public static ValueNames<Join> codes(Revision revision) {
            return revision == Revision.V1_1_0_0 ? FIRST : CODES;
        }
    }

    /** The status in UPDATE_CLIENT_STATUS. */
    public enum Status {
        JOINED,
        LEFT,
        KICKED;

        static final ValueNames<Status> CODES = ValueNames.counting(Status.class);
    }

    /** The answer in LOADED_GAME. */
    public enum Load {
        SUCCESS,
        PEERS_UNREACHABLE;

        static final ValueNames<Load> CODES = ValueNames.counting(Load.class);
    }
}
