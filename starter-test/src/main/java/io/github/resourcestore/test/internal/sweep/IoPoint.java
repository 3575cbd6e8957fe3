package io.github.resourcestore.test.internal.sweep;

import io.github.resourcestore.test.OperationType;

/**
 * One operation of the clean run: the nth of its type on one file.
 *
 * @param number its place among all operations, from 1
 * @param kind its store and type
 * @param place its place among the operations of that kind, from 0
 * @param file the place of its file among the files that got operations of that kind, from 0
 * @param request its type and the file's name in the clean run
 * @param nth from 1
 */
record IoPoint(int number, Kind kind, int place, int file, String request, int nth) {
    /** Operations of one kind are all that a run must repeat, in any order and under any names. */
    record Kind(int store, OperationType type) {}
}
