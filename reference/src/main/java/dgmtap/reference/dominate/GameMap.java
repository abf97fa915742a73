package dgmtap.reference.dominate;

import dgmtap.bytes.Bytes;
import dgmtap.dominate.Opcode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The server's only map: twelve countries on three continents, in a ring. Each also borders the opposite one. */
final class GameMap {
    static final int ID = 1;
    static final String NAME = "Ring";
    static final String CREATOR = "dgmtap";
    static final String SOURCE = "world";
    static final int COUNTRIES = 12;
    /** The specification does not give the syntax of the index, so these bytes mean nothing. */
    static final Bytes INDEX = Bytes.wrap(new byte[64]);

    private static final List<String> CONTINENTS = List.of("North", "East", "South");
    private static final int SIZE = 40;

    private GameMap() {}

    static IntStream neighbours(int country) {
        return IntStream.of(1, COUNTRIES / 2, COUNTRIES - 1).map(step -> (country + step) % COUNTRIES);
    }

    /** The messages that transfer the map, from STARTMAP to ENDMAP. */
    static List<Bytes> messages() {
        List<Bytes> messages = new ArrayList<>(List.of(Opcode.STARTMAP.with(ID, NAME, CREATOR, SOURCE, INDEX)));
        IntStream.range(0, CONTINENTS.size())
                .forEach(id -> messages.add(Opcode.CONTINENTMAP.with(id, CONTINENTS.get(id), 0)));
        int perContinent = COUNTRIES / CONTINENTS.size();
        for (int id = 0; id < COUNTRIES; id++) {
            int continent = id / perContinent;
            int x = id % perContinent * SIZE;
            int y = continent * SIZE;
            messages.add(Opcode.COUNTRYMAP.with(
                    id,
                    CONTINENTS.get(continent) + " " + (id % perContinent + 1),
                    continent,
                    x + SIZE / 2,
                    y + SIZE / 2,
                    x,
                    y,
                    SIZE,
                    SIZE));
        }
        IntStream.range(0, COUNTRIES)
                .forEach(id -> neighbours(id)
                        .filter(other -> other > id)
                        .forEach(other -> messages.add(Opcode.NEIGHBOURMAP.with(id, other))));
        messages.add(Opcode.LINEMAP.with(0, 0, perContinent * SIZE, CONTINENTS.size() * SIZE));
        messages.add(Opcode.ENDMAP.with());
        return messages;
    }
}
