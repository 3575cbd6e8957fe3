package io.github.resourcestore.testbed;

import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.io.Resource;

/** Added to the sample's executable jar, it prints what a pattern finds there. */
final class PatternPrinter {

    PatternPrinter(@Value("store://inbox/**/*.txt") Resource[] texts) {
        System.out.println(
                "Found " + Stream.of(texts).map(Resource::getFilename).toList());
    }
}
