"""Settings, root URLs, accounts and everything else that all pages share."""
