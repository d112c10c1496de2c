/** What a service writes to standard error, and the parts of that which the command line shares. */
package dev.millrace.service.internal.log;
