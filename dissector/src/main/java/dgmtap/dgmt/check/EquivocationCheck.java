package dgmtap.dgmt.check;

/** Whether a player told two peers different things about one round. */
final class EquivocationCheck {
    private EquivocationCheck() {}

    /** Only rounds that are certainly of this game, and of their place in it, are compared. */
    static void accept(Exhibit exhibit, Player author, RoundLog.Entry entry, boolean isCertain) {
        entry.isAccepted = true;
        if (!isCertain || entry.certainRecipient != null) {
            return;
        }
        for (RoundLog.Entry other : author.log.versionsOf(entry.number)) {
            if (other.certainRecipient != null) {
                String field = other.moves.equals(entry.moves) ? "round_hashes" : "moves";
                String message = author.name + " sent " + exhibit.recipient() + " a round " + entry.number
                        + " with other " + field.replace('_', ' ') + " than the one sent to " + other.certainRecipient
                        + " in packet " + other.moment.packet();
                exhibit.accuse(DgmtRules.EQUIVOCATION, field, message);
                break;
            }
        }
        entry.certainRecipient = exhibit.recipient();
    }
}
