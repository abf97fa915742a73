package dgmtap.cli.extcap;

import dgmtap.packet.PacketEncoder;

/** What Wireshark asks an extcap program before it captures, with the answers in the syntax of extcap(4). */
enum ExtcapQuery {
    INTERFACES("--extcap-interfaces", """
            extcap {version=1}
            interface {value=dgmtap}{display=dgmtap proxy}
            """),
    LINK_TYPES("--extcap-dlts", "dlt {number=" + PacketEncoder.LINK_TYPE + "}{name=dgmtap}{display=Proxied traffic}\n"),
    OPTIONS("--extcap-config", """
            arg {number=0}{call=--listen}{display=Listen on}{type=string}{default=%s}\
            {tooltip=Where clients connect: [udp/][HOST:]PORT. The default host is 127.0.0.1.}
            arg {number=1}{call=--upstream}{display=Server}{type=string}{default=%s}\
            {tooltip=The server: [udp/][HOST:]PORT}
            arg {number=2}{call=--no-peers}{display=Leave peer links alone}{type=boolflag}{default=false}\
            {tooltip=Rewrite no addresses. Links between peers then bypass the proxy.}
            """.formatted(ExtcapQuery.DEFAULT_LISTEN, ExtcapQuery.DEFAULT_UPSTREAM));

    static final String INTERFACE = "dgmtap";
    static final String DEFAULT_LISTEN = "1380";
    static final String DEFAULT_UPSTREAM = "1379";

    final String option;
    final String answer;

    ExtcapQuery(String option, String answer) {
        this.option = option;
        this.answer = answer;
    }
}
