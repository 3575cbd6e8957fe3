package io.github.resourcestore.s3;

/** Which conditions a server enforces on one kind of write, and how it wants them written. */
record Enforcement(boolean ifNoneMatch, Quoting ifMatch, boolean tried) {

    static final Enforcement FULL = new Enforcement(true, Quoting.QUOTED);
    static final Enforcement NONE = new Enforcement(false, Quoting.NOT_ENFORCED);

    /** No trial could be made. Conditions are sent as AWS wants them, and checked by a look as well. */
    static final Enforcement UNTRIED = new Enforcement(true, Quoting.QUOTED, false);

    Enforcement(boolean ifNoneMatch, Quoting ifMatch) {
        this(ifNoneMatch, ifMatch, true);
    }

    boolean covers(Condition condition) {
        return condition.missing() ? ifNoneMatch : condition.version() == null || ifMatch != Quoting.NOT_ENFORCED;
    }

    enum Quoting {
        QUOTED,
        BARE,
        NOT_ENFORCED;

        String apply(String version) {
            return this == BARE ? version : "\"" + version + "\"";
        }
    }
}
