"""The audit of a certificate: tie it to the original files, and explain it. No verdict of the checker rests on this."""
