const viewer = document.querySelector('mutation-test-report-app');
viewer.addEventListener('theme-changed', (event) => {
  document.documentElement.style.colorScheme = event.detail.theme;
  document.body.style.backgroundColor = event.detail.themeBackgroundColor;
});
viewer.report = JSON.parse(document.getElementById('mutants').textContent);
