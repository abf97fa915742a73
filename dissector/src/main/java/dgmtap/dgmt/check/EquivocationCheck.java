package dgmtap.dgmt.check;

/** Whether a player told two peers different things about one round. */
final class EquivocationCheck {
    private EquivocationCheck() {}

    static void check(Exhibit exhibit, Player author, RoundLog.Entry entry) {
        for (RoundLog.Entry other : author.log.versionsOf(entry.round.number())) {
            if (other != entry && other.isAccepted()) {
                String field = other.round.moves().equals(entry.round.moves()) ? "round_hashes" : "moves";
                String message = author.name + " sent " + exhibit.recipient() + " a round " + entry.round.number()
                        + " with other " + field.replace('_', ' ') + " than the one sent to " + other.acceptedFor
                        + " in packet " + other.moment.packet();
                exhibit.accuse(DgmtRules.EQUIVOCATION, field, message, other.hash, entry.hash);
                return;
            }
        }
    }
}
