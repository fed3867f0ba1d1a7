package dev.freshet.query.http;

import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** What every role's port has, with or without the query service: authentication and problem details. */
@Configuration(proxyBeanMethods = false)
@Import({Problems.class, Authentication.class})
public class HttpBasics {}
