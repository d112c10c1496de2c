/** What SET and RESET change, and its checks. Uses errors and options. */
package dev.millrace.compiler.internal.settings;
