title: Headrace
description: Notes on bringing a small water mill back to work.
url: https://example.org/
