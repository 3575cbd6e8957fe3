package io.github.resourcestore.test.internal.sweep;

import io.github.resourcestore.test.OperationType;

/**
 * One operation of the first clean run: the nth of its type on one file.
 *
 * @param number its position among all operations, from 1
 * @param kind its store and type
 * @param place its position among the operations of that kind, from 0
 * @param file the position of its file among the files that got operations of that kind, from 0
 * @param request its type and the file's name in the clean run
 * @param nth its position among the operations of that kind on its file, from 1
 */
record IoPoint(int number, Kind kind, int place, int file, String request, int nth) {
    /** A store and a type of operation. Each run must make as many of each kind, in any order and under any names. */
    record Kind(int store, OperationType type) {}
}
