package io.github.resourcestore.s3.internal.capability;

import io.github.resourcestore.s3.internal.client.WriteCondition;

/**
 * Which conditions a server enforces on one kind of write request.
 *
 * @param ifNoneMatch whether it enforces {@code If-None-Match}
 * @param ifMatch whether it enforces {@code If-Match}, and with the ETag in which form
 * @param tried false if this is only an assumption, because no trial was possible
 */
public record ConditionSupport(boolean ifNoneMatch, Quoting ifMatch, boolean tried) {
    public static final ConditionSupport NONE = new ConditionSupport(false, Quoting.NOT_ENFORCED, true);
    static final ConditionSupport ON_AWS = new ConditionSupport(true, Quoting.QUOTED, true);

    /** Assumed when no trial is possible. Conditions are sent as AWS wants them, and also checked with a HEAD. */
    static final ConditionSupport UNTRIED = new ConditionSupport(true, Quoting.QUOTED, false);

    public boolean covers(WriteCondition condition) {
        return condition.missing() ? ifNoneMatch : condition.version() == null || ifMatch != Quoting.NOT_ENFORCED;
    }
}
