"""The ASC Award, its special codes, and awards for working the regions, such as ARI 90 Anni."""
