package dgmtap.reference.host;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;

/** One end of a TCP connection. */
public interface Link {
    Endpoint local();

    Endpoint remote();

    void send(Bytes bytes);

    /** Stops or resumes reading, so that a sender cannot get far ahead. A little may still arrive. */
    void setReading(boolean reading);

    /** Sends what is waiting, then closes. The handler hears no more. */
    void close();
}
