// The form has no button, so without scripts nothing sets a refresh cookie that no auth_state would follow.
document.querySelector('main form').submit();
