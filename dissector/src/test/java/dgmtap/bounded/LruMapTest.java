package dgmtap.bounded;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bounded.LruMap.Order;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LruMapTest {
    private final List<String> evicted = new ArrayList<>();

    private LruMap<String, Integer> fullMap(Order order) {
        LruMap<String, Integer> map = new LruMap<>(order, 2, (key, value) -> evicted.add(key));
        map.put("a", 1);
        map.put("b", 2);
        return map;
    }

    @Test
    void insertionOrderIgnoresReadsAndReplacements() {
        LruMap<String, Integer> map = fullMap(Order.INSERTION);
        assertThat(map.get("a")).isEqualTo(1);
        assertThat(map.put("a", 3)).isEqualTo(1);
        map.put("c", 4);
        assertThat(evicted).containsExactly("a");
        assertThat(map.values()).containsExactly(2, 4);
    }

    @Test
    void accessOrderEvictsTheLeastRecentlyUsed() {
        LruMap<String, Integer> map = fullMap(Order.ACCESS);
        assertThat(map.computeIfAbsent("a", key -> 9)).isEqualTo(1);
        assertThat(map.containsKey("b")).isTrue();
        assertThat(map.eldest()).isEqualTo(2);
        assertThat(map.computeIfAbsent("c", key -> 9)).isEqualTo(9);
        assertThat(evicted).containsExactly("b");
        assertThat(map.keys()).containsExactly("a", "c");
    }

    @Test
    void removalMakesRoomWithoutCallingTheListener() {
        LruMap<String, Integer> map = fullMap(Order.INSERTION);
        assertThat(map.isFull()).isTrue();
        assertThat(map.remove("b")).isEqualTo(2);
        assertThat(map.isFull()).isFalse();
        map.put("c", 3);
        map.clear();
        assertThat(map.isFull()).isFalse();
        assertThat(evicted).isEmpty();
    }

    @Test
    void aHeavyEntryEvictsAllOthersButStays() {
        LruMap<String, Integer> map = new LruMap<>(Order.INSERTION, 10, value -> value, (key, any) -> evicted.add(key));
        map.put("a", 4);
        map.put("b", 6);
        assertThat(evicted).isEmpty();
        map.put("c", 11);
        assertThat(evicted).containsExactly("a", "b");
        assertThat(map.keys()).containsExactly("c");
    }

    @Test
    void updateWeighsAValueAgainAndEvictsBeforeTheNextChange() {
        LruMap<String, StringBuilder> map =
                new LruMap<>(Order.INSERTION, 3, StringBuilder::length, (key, any) -> evicted.add(key));
        map.put("a", new StringBuilder("12"));
        map.put("b", new StringBuilder());
        assertThat(map.update("b", text -> text.append("34"))).hasToString("34");
        assertThat(evicted).isEmpty();
        assertThat(map.update("a", text -> text.append("5"))).isNull();
        assertThat(evicted).containsExactly("a");
    }
}
