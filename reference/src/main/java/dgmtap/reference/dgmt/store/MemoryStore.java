package dgmtap.reference.dgmt.store;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Secrets;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A store that lasts only as long as the process, for generated traffic and demos. It does not hash passwords. */
public final class MemoryStore implements Store {
    private final Map<String, Secrets> accounts = new ConcurrentHashMap<>();
    private final Queue<GameReport> reports = new ConcurrentLinkedQueue<>();

    @Override
    public boolean register(Secrets account) {
        return accounts.putIfAbsent(account.username(), account) == null;
    }

    @Override
    public Authentication authenticate(String username, String password) {
        Secrets account = accounts.get(username);
        return account == null
                ? Authentication.refused(Answers.Authentication.UNKNOWN_USERNAME)
                : Authentication.of(account.password().equals(password), account.displayName());
    }

    @Override
    public void record(GameReport report) {
        reports.add(report);
    }

    /** The reports so far, oldest first. */
    public List<GameReport> reports() {
        return List.copyOf(reports);
    }
}
