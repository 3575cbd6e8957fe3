package io.github.resourcestore.sample;

import io.github.resourcestore.ResourceStore;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.ExitCodeGenerator;
import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Component;

/** Runs the archiver once, and prints what it wrote. */
@Component
@Profile("!serve")
class ArchiveCommand implements ApplicationRunner, ExitCodeGenerator {

    private final Archiver archiver;
    private final ResourceStore archive;
    private int exitCode;

    ArchiveCommand(Archiver archiver, ResourceStore archive) {
        this.archiver = archiver;
        this.archive = archive;
    }

    @Override
    public void run(ApplicationArguments arguments) {
        Archiver.Result result = archiver.archive();
        if (result.written().isEmpty()) {
            System.err.println("Nothing was written: the folder given as --inbox does not exist, or has no files.");
            exitCode = 1;
            return;
        }
        System.out.println("Archived " + result.documents().size() + " documents in " + archive);
        result.written().forEach(file -> System.out.println("  " + file.path() + " (" + file.size() + " bytes)"));
        result.errors().forEach(System.out::println);
    }

    @Override
    public int getExitCode() {
        return exitCode;
    }
}
