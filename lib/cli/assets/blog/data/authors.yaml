# A post names its author by the key, as in "author: me".
me:
  name: Your name
  avatar: /me.svg
  url: /about/
