package io.github.resourcestore.sample;

import io.github.resourcestore.ResourceStore;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Component;

/** Runs the archiver once, and prints what it wrote. */
@Component
@Profile("!serve")
class ArchiveCommand implements ApplicationRunner {

    private final Archiver archiver;
    private final ResourceStore archive;

    ArchiveCommand(Archiver archiver, ResourceStore archive) {
        this.archiver = archiver;
        this.archive = archive;
    }

    @Override
    public void run(ApplicationArguments arguments) {
        Archiver.Result result = archiver.archive();
        System.out.println("Archived " + result.documents().size() + " documents in " + archive);
        result.written().forEach(file -> System.out.println("  " + file.path() + " (" + file.size() + " bytes)"));
        result.errors().forEach(error -> System.out.println("Skipped: " + error));
        if (result.documents().isEmpty() && result.errors().isEmpty()) {
            System.out.println("The inbox has no files. Does the folder given as --inbox exist?");
        }
    }
}
