package com.example;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;

@Retention(RetentionPolicy.RUNTIME)
@WebMvcTest
@interface WebSlice {}
