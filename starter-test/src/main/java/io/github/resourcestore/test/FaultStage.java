package io.github.resourcestore.test;

/** The places at which an operation can fail. */
public enum FaultStage {
    /** Before anything has happened. */
    OPEN,
    /** After some bytes were read or written, or some files found. */
    MID_STREAM,
    /** When a write is complete but not yet visible. */
    COMMIT,
    /** When a change has taken effect, so that the caller is wrongly told it failed. */
    AFTER_COMMIT
}
