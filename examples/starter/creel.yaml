# A workspace is this file and the profiles in profiles/. "creel lint" checks it, and "creel serve" runs it.

# Partners drop files here. Each file goes to the profile whose inbox source matches its content.
inbox:
  dir: inbox
