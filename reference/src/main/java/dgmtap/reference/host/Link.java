package dgmtap.reference.host;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;

/** One end of an open TCP connection. Use it on the host's thread only. */
public interface Link {
    Endpoint local();

    Endpoint remote();

    /** Queues bytes, without blocking. If the other side leaves too many unread, the connection ends. */
    void send(Bytes bytes);

    /** Stops or resumes reading, which makes a fast sender wait. A few bytes may still arrive after a stop. */
    void setReading(boolean reading);

    /** Sends what is queued, and then closes. The handler gets no more events. */
    void close();
}
