"""The ASC Award and events like ARI 90 Anni: applications, activators' logs, special codes, diplomas."""
