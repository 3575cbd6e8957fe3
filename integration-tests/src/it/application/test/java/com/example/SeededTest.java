package com.example;

import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.springframework.boot.test.context.SpringBootTest;

@Retention(RetentionPolicy.RUNTIME)
@SpringBootTest
@AutoConfigureTestResourceStore(seed = "classpath:fixtures/base")
@interface SeededTest {}
