package dgmtap.dgmt.check;

/** The state of one connection. */
interface Follower {
    /** Takes the connection's next event, and puts the work that it calls for on the hearing. */
    void follow(Hearing hearing);
}
