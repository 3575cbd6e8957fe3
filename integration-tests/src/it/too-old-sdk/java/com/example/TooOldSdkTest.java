package com.example;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;

class TooOldSdkTest {

    @Test
    void isNamedAtStartUp() {
        assertThatThrownBy(() -> SpringApplication.run(Application.class, "--resource-store.location=s3://bucket"))
                .hasStackTraceContaining(
                        "The AWS SDK on the class path is 2.21.1, and the S3 store needs 2.31.40 or later");
    }

    @EnableAutoConfiguration
    static class Application {}
}
