package dgmtap.dgmt.wire;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;

/**
 * What a client encrypts for the server. In 1.1 this includes fields that 1.2 sends in the clear.
 *
 * <pre>
 * 1.2:              password(rest)
 * 1.1 CREATE_USER:  username(1+n) display_name(1+n) email(2+n) password(1+n)
 * 1.1 LOGIN:        username(1+n) password(1+n)
 * 1.1 CREATE_LOBBY: password(1+n)
 * </pre>
 */
public record Secrets(String username, String displayName, String email, String password) {
    public static Secrets password(String password) {
        return new Secrets("", "", "", password);
    }

    /**
     * Reads the plaintext of a request of this type.
     *
     * @throws dgmtap.field.MalformedException if it ends early
     */
    public static Secrets read(Cursor in, MessageType type, Revision revision) {
        if (!revision.isLegacy()) {
            return password(in.text("password", in.remaining()));
        }
        boolean creating = type == MessageType.CREATE_USER;
        return new Secrets(
                type == MessageType.CREATE_LOBBY ? "" : in.text("username", in.u8("username_size")),
                creating ? in.text("display_name", in.u8("display_name_size")) : "",
                creating ? in.text("email", in.u16("email_size")) : "",
                in.text("password", in.u8("password_size")));
    }

    public Bytes plaintext(MessageType type, Revision revision) {
        if (!revision.isLegacy()) {
            return Bytes.utf8(password);
        }
        FieldWriter out = new FieldWriter();
        if (type != MessageType.CREATE_LOBBY) {
            out.text8(username);
        }
        if (type == MessageType.CREATE_USER) {
            out.text8(displayName).text16(email);
        }
        return out.text8(password).toBytes();
    }
}
