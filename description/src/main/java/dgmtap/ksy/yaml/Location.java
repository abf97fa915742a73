package dgmtap.ksy.yaml;

/** A place in a description. Lines count from 1, and 0 stands for the whole file. */
public record Location(String file, int line) {
    @Override
    public String toString() {
        return line == 0 ? file : file + ":" + line;
    }
}
