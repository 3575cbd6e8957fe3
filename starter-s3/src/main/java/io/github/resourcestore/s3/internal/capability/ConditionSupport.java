package io.github.resourcestore.s3.internal.capability;

import io.github.resourcestore.s3.internal.client.WriteCondition;

/** Which conditions a server enforces on one kind of write, and how it wants them written. */
public record ConditionSupport(boolean ifNoneMatch, Quoting ifMatch, boolean tried) {
    public static final ConditionSupport NONE = new ConditionSupport(false, Quoting.NOT_ENFORCED, true);
    static final ConditionSupport ON_AWS = new ConditionSupport(true, Quoting.QUOTED, true);

    /** No trial could be made. Conditions are sent as AWS wants them, and checked by a look as well. */
    static final ConditionSupport UNTRIED = new ConditionSupport(true, Quoting.QUOTED, false);

    public boolean covers(WriteCondition condition) {
        return condition.missing() ? ifNoneMatch : condition.version() == null || ifMatch != Quoting.NOT_ENFORCED;
    }
}
