package io.github.resourcestore.test.internal.stubbing;

import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.test.internal.text.PrefixIndex;
import io.github.resourcestore.test.internal.text.TestPaths;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The files whose content is computed at each read. Whichever came last decides a path: an answer hides a stored file,
 * and a later write or delete ends the answer for that path.
 */
final class AnswerRegistry {

    private final PrefixIndex<Answer> answers = new PrefixIndex<>();

    /**
     * For each changed path, how many answers there were at its last change. Those answers no longer apply to it.
     * {@code endedDirectories} holds the same for all paths below a directory.
     */
    private final Map<String, Integer> endedFiles = new ConcurrentHashMap<>();

    private final Map<String, Integer> endedDirectories = new ConcurrentHashMap<>();
    /** How many answers were added. Guarded by {@code this}. */
    private int count;

    synchronized void add(PathPattern pattern, Function<String, byte[]> content) {
        answers.add(pattern.literalPrefix(), new Answer(++count, pattern, content, new ConcurrentHashMap<>()));
    }

    AnswerRegistry copy() {
        AnswerRegistry copy = new AnswerRegistry();
        answers.all().forEach(answer -> copy.add(answer.pattern, answer.content));
        copy.endedFiles.putAll(endedFiles);
        copy.endedDirectories.putAll(endedDirectories);
        return copy;
    }

    synchronized void end(StorePath path) {
        if (answerFor(path.toString()).isPresent()) {
            endedFiles.put(path.toString(), count);
        }
    }

    synchronized void endBelow(StorePath directory) {
        endedDirectories.put(directory.toString(), count);
    }

    private Optional<Answer> answerFor(String path) {
        int ended = TestPaths.directoriesAbove(path).stream()
                .map(directory -> endedDirectories.getOrDefault(directory, 0))
                .reduce(endedFiles.getOrDefault(path, 0), Math::max);
        return answers.candidates(List.of(path)).stream()
                .filter(answer -> answer.number > ended && answer.pattern.matches(path))
                .reduce((earlier, later) -> later);
    }

    /**
     * Returns a back end that holds the content for the path's next read, or null if the path has no answer.
     *
     * @param useUp true for a read; false to look ahead, which keeps the content so that the next read skips no value
     */
    @Nullable
    MemoryBackend next(StorePath path, boolean useUp) throws IOException {
        Answer answer = answerFor(path.toString()).orElse(null);
        if (answer == null) {
            return null;
        }
        MemoryBackend holder = useUp ? answer.upcoming.remove(path) : answer.upcoming.get(path);
        if (holder == null) {
            holder = new MemoryBackend();
            byte[] bytes = Objects.requireNonNull(
                    answer.content.apply(path.toString()),
                    () -> "The answer for " + answer.pattern + " returned null for " + path);
            holder.write(path, bytes, WriteMode.REPLACE);
            if (!useUp) {
                answer.upcoming.put(path, holder);
            }
        }
        return holder;
    }

    /**
     * One call of {@code givenAnswer}.
     *
     * @param number its position among the answers, from 1
     * @param upcoming content that was computed for a look ahead, and that no read has used up yet
     */
    private record Answer(
            int number,
            PathPattern pattern,
            Function<String, byte[]> content,
            Map<StorePath, MemoryBackend> upcoming) {}
}
