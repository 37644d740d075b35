"""Tables in, results out. Whatever a table leaves open is either noted for the user or refused."""
