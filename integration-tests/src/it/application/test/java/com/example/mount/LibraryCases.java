package com.example.mount;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import ch.qos.logback.core.FileAppender;
import com.example.OfThisLine;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import javax.imageio.ImageIO;
import org.apache.commons.io.FileUtils;

/** Libraries that know nothing of the store. */
final class LibraryCases extends Cases {

    LibraryCases() {
        add("Spring Batch's writers, with a restart", OfThisLine::writeWithARestart);
        add("Jackson", root -> OfThisLine.jsonThroughAFile(file(root, "a.json")));
        add("commons-io", root -> {
            FileUtils.copyDirectory(file(root, "d"), file(root, "x/y"));
            FileUtils.moveFile(file(root, "a.txt"), file(root, "x/a"));
            FileUtils.touch(file(root, "t/t"));
            FileUtils.deleteDirectory(file(root, "d"));
            return FileUtils.sizeOfDirectory(root.toFile());
        });
        add("ImageIO", root -> {
            ImageIO.write(new BufferedImage(3, 2, BufferedImage.TYPE_INT_RGB), "png", file(root, "a.png"));
            return ImageIO.read(file(root, "a.png")).getWidth();
        });
        add("Logback", LibraryCases::log);
        add("H2", LibraryCases::query);
        add("this project's disk back end", root -> {
            ResourceStore store = new DefaultResourceStore(new DiskBackend(root));
            store.copy("a.txt", "d/b.txt");
            store.move("d/b.txt", "x/y", WriteOption.CREATE_NEW);
            return store.find("**").map(ResourceInfo::path).toList();
        });
    }

    private static Object log(Path root) {
        LoggerContext context = new LoggerContext();
        context.setMDCAdapter(new LogbackMDCAdapter());
        PatternLayoutEncoder encoder = new PatternLayoutEncoder();
        encoder.setContext(context);
        encoder.setPattern("%msg%n");
        encoder.start();
        FileAppender<ILoggingEvent> appender = new FileAppender<>();
        appender.setContext(context);
        appender.setFile(root + "/logs/app.log");
        appender.setPrudent(true);
        appender.setEncoder(encoder);
        appender.start();
        context.getLogger("test").addAppender(appender);
        context.getLogger("test").error("one line");
        context.stop();
        return file(root, "logs/app.log").length();
    }

    private static Object query(Path root) throws Exception {
        String url = "jdbc:h2:" + root + "/db";
        try (Connection first = DriverManager.getConnection(url);
                Statement sql = first.createStatement()) {
            sql.execute("create table t as select 42 n");
        }
        try (Connection second = DriverManager.getConnection(url);
                Statement sql = second.createStatement();
                ResultSet row = sql.executeQuery("select n from t")) {
            return List.of(row.next(), row.getInt(1));
        } finally {
            // It holds the time.
            Files.delete(root.resolve("db.mv.db"));
        }
    }
}
