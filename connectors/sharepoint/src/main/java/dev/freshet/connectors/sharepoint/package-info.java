/** The SharePoint and OneDrive source, on Microsoft Graph. */
@NullMarked
package dev.freshet.connectors.sharepoint;

import org.jspecify.annotations.NullMarked;
