package dgmtap.dgmt.check;

import dgmtap.stream.Moment;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A client's place in a lobby, as its own connection shows it. Connections lag, so each has its own view. */
final class Seat {
    private static final int MAX_DEPARTURES = 256;

    private final Client client;
    private final Member own;
    private final Map<Integer, Member> view = new LinkedHashMap<>();
    private final Map<Member, Moment> departures = new RecentMap<>(MAX_DEPARTURES);
    private boolean intact = true;

    @Nullable
    Game game;

    Phase phase = Phase.WAITING;
    boolean hasBegunAny;
    /** Pieces came outside any game, so the capture cannot tell which were dealt. */
    boolean hasStrayPieces;

    enum Phase {
        WAITING,
        LOADING,
        LOADED,
        PLAYING
    }

    Seat(Client client, Member own) {
        this.client = client;
        this.own = own;
        lobby().seats().add(this);
        lobby().retain();
        see(own);
    }

    Client client() {
        return client;
    }

    Member own() {
        return own;
    }

    Lobby lobby() {
        return own.lobby();
    }

    /** Whether the capture holds all that the server has told this client since it joined. */
    boolean isIntact() {
        return intact;
    }

    /** The members that this client has been told of, itself included. */
    Collection<Member> view() {
        return view.values();
    }

    @Nullable
    Member seen(int peerId) {
        return view.get(peerId);
    }

    void see(Member member) {
        if (intact && view.putIfAbsent(member.peerId(), member) == null) {
            member.addWitness();
        }
    }

    void seeOff(Member member, Moment moment) {
        view.remove(member.peerId());
        departures.put(member, moment);
        member.leave(moment);
    }

    /** When this client was told that the member had left; null if it was not. */
    @Nullable
    Moment departureOf(Member member) {
        return departures.get(member);
    }

    void loseTrack(Moment moment) {
        intact = false;
        clearView(moment);
    }

    void vacate(Hearing hearing) {
        clearView(hearing.event().moment());
        lobby().seats().remove(this);
        lobby().release(hearing);
    }

    private void clearView(Moment moment) {
        view.values().forEach(member -> member.removeWitness(moment));
        view.clear();
    }
}
