package dgmtap.cli.extcap;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The script in Wireshark's extcap folder, which starts {@link ExtcapCommand}. It names Java and dgmtap by their full
 * paths, because a Wireshark that is started from the desktop does not have the shell's environment.
 *
 * @param java the Java program; if an upgrade removes it, the script uses the one on the PATH
 * @param program the arguments with which Java starts dgmtap
 */
record ExtcapScript(String java, List<String> program) {
    /** Returns the script that starts the same dgmtap as is running now. */
    static ExtcapScript forThisProgram() {
        List<String> classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .toList();
        return new ExtcapScript(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                classPath.size() == 1
                        ? List.of("-jar", classPath.get(0))
                        : List.of("-cp", String.join(File.pathSeparator, classPath), "dgmtap.cli.Main"));
    }

    /** Wireshark and tshark put their queries at every start. The script answers them, so that Java need not start. */
    String forShell() {
        String answers = Stream.of(ExtcapQuery.values())
                .map(query -> "        %s) printf %%s %s; exit ;;\n".formatted(query.option, quote(query.answer)))
                .collect(Collectors.joining());
        return """
                #!/bin/sh
                # %s
                for argument; do
                    case $argument in
                %s    esac
                done
                java=%s
                [ -x "$java" ] || java=java
                exec "$java" %s wireshark extcap "$@"
                """.formatted(
                        InstalledFile.MARK,
                        answers,
                        quote(java),
                        program.stream().map(ExtcapScript::quote).collect(Collectors.joining(" ")));
    }

    private static String quote(String word) {
        return "'" + word.replace("'", "'\\''") + "'";
    }

    /** A path on Windows cannot hold a double quote, so only the percent sign needs escaping. */
    String forWindows() {
        String arguments = program.stream().map(word -> '"' + word + '"').collect(Collectors.joining(" "));
        return """
                @echo off
                rem %s
                setlocal DisableDelayedExpansion
                chcp 65001 >nul
                set "java=%s.exe"
                if not exist "%%java%%" set "java=java"
                "%%java%%" %s wireshark extcap %%*
                """.formatted(InstalledFile.MARK, java.replace("%", "%%"), arguments.replace("%", "%%"))
                .replace("\n", "\r\n");
    }
}
